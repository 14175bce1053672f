// Command cmd writes docs/validation.md. Run it from the root of the repository.
package main

import (
	"log"
	"os"

	"spacar/internal/validation"
)

func main() {
	log.SetFlags(0)
	results, err := validation.RunAll()
	if err != nil {
		log.Fatal(err)
	}
	if err := os.WriteFile("docs/validation.md", []byte(validation.Page(results)), 0o644); err != nil {
		log.Fatal(err)
	}
}
