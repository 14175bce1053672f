// Package version holds the program's version.
package version

// Number is the version that the program prints and writes into its logs.
const Number = "0.1.0"
