//go:build pinned

// Package pinned keeps go.mod complete while the packages that use these modules are written.
package pinned

import (
	_ "github.com/ALTree/bigfloat"
	_ "github.com/cockroachdb/apd/v3"
	_ "github.com/google/go-cmp/cmp"
	_ "github.com/google/renameio/v2/maybe"
	_ "github.com/rogpeppe/go-internal/testscript"
	_ "github.com/schollz/progressbar/v3"
	_ "github.com/spf13/cobra"
	_ "golang.org/x/sys/cpu"
	_ "golang.org/x/term"
	_ "golang.org/x/text/encoding/charmap"
	_ "gonum.org/v1/gonum/mat"
	_ "gonum.org/v1/gonum/optimize"
	_ "pgregory.net/rapid"
)
