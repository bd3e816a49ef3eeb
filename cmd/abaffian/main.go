// Abaffian solves linear systems exactly. Run "abaffian --help" for its commands.
package main

import (
	"os"

	"github.com/abaffian/abaffian/internal/cli"
)

func main() { os.Exit(cli.Main()) }
