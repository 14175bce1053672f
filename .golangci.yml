version: "2"
run:
  tests: true
linters:
  default: standard
  enable:
    - errorlint
    - unconvert
  settings:
    errcheck:
      exclude-functions:
        # Printing to a terminal or to a buffer whose Flush is checked.
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
