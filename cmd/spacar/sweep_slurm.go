package main

import (
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"spacar/output"
	"spacar/sweep"
)

// slurmScript takes the cores of a task, the shards, and in quotes the working
// folder, the folder of the logs, the program and its arguments. No name appears
// in a comment or an #SBATCH line, where quotes would not hold.
const slurmScript = `#!/bin/bash
#SBATCH --job-name=spacar-sweep
#SBATCH --ntasks=1
#
# Submit this sweep with "bash SCRIPT". Further arguments go to sbatch, such as
# --partition=short or --time=30. Submit it again to finish shards that were cut short.
set -euo pipefail

cores=%d
shards=%d
folder=%s
logs=%s
program=%s
arguments=(
  %s
)

case "${1:-}" in
task)
  cd -- "$folder"
  exec "$program" sweep --shard="$SLURM_ARRAY_TASK_ID/$shards" --jobs="${SLURM_CPUS_PER_TASK:-$cores}" "${arguments[@]}"
  ;;
merge)
  cd -- "$folder"
  exec "$program" sweep --merge="$shards" "${arguments[@]}"
  ;;
*)
  script=$(realpath -- "$0")
  array=$(sbatch --parsable --output="$logs/spacar-%%A_%%a.out" --array="1-$shards" --cpus-per-task="$cores" "$@" "$script" task)
  array=${array%%%%;*}
  # The merge runs however the tasks end, so that its log names any shard that is not complete.
  merge=$(sbatch --parsable --output="$logs/spacar-${array}_merge.out" "$@" --cpus-per-task=1 --dependency="afterany:$array" "$script" merge)
  echo "Submitted job array $array of $shards shards, and job ${merge%%%%;*} to merge them"
  ;;
esac
`

func shellQuote(word string) string { return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'" }

// repeatedFlags returns the flags that every task needs, as they were given.
func (s *sweeper) repeatedFlags() []string {
	var words []string
	s.flags.Visit(func(f *flag.Flag) {
		if slices.Contains([]string{"slurm", "jobs", "id", "json", "quiet"}, f.Name) {
			return
		}
		values := []string{f.Value.String()}
		if list, ok := f.Value.(*repeated); ok {
			values = list.given
		}
		for _, value := range values {
			words = append(words, "--"+f.Name+"="+value)
		}
	})
	return words
}

func (s *sweeper) writeScript(c console, w *sweep.Sweep, operands []string) error {
	o := s.options
	if err := w.Check(o); err != nil {
		return err
	}
	program, err := os.Executable()
	if err != nil {
		return failure{err}
	}
	folder, err := os.Getwd()
	if err != nil {
		return failure{err}
	}
	logs, err := filepath.Abs(o.Dir)
	if err != nil {
		return failure{err}
	}
	// Slurm reads the path of a log as a pattern, in which only a percent sign can be escaped.
	if strings.Contains(logs, `\`) {
		return fmt.Errorf("%s has a backslash, and Slurm cannot write its logs there\nWrite the script on the cluster, with --out to another folder", logs)
	}
	words := slices.Concat([]string{folder, strings.ReplaceAll(logs, "%", "%%"), program, "--id=" + w.ID()}, s.repeatedFlags(), []string{"--"}, operands)
	for i, word := range words {
		// Slurm reads the script's lines too, and knows nothing of quotes.
		if strings.ContainsFunc(word, unicode.IsControl) {
			return fmt.Errorf("%q has a line break or control character, and cannot go into a job script", word)
		}
		words[i] = shellQuote(word)
	}
	path := filepath.Join(o.Dir, o.Name+".sh")
	err = output.WriteFile(path, func(file io.Writer) error {
		_, err := fmt.Fprintf(file, slurmScript, max(o.Jobs, 1), o.Shards, words[0], words[1], words[2], strings.Join(words[3:], "\n  "))
		return err
	}, w.Inputs()...)
	switch {
	case err != nil:
		return failure{err}
	case s.json:
		return printSweepJSON(c, w, sweep.Summary{Designs: w.Len(), Files: []string{path}})
	case !s.quiet:
		fmt.Fprintf(c.out, "Wrote the script for %s in %s. Submit it with\n  bash %s\n",
			plural(w.Len(), "design", "designs"), plural(o.Shards, "shard", "shards"), shellQuote(filepath.Join(logs, o.Name+".sh")))
	}
	return nil
}
