package cli

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/internal/report"
	"github.com/abaffian/abaffian/matio"
	"github.com/abaffian/abaffian/matrix"
)

// system is A x = b, or A x <= b, as the user gave it.
type system[T any] struct {
	// b has a column for each right-hand side.
	a, b matrix.Dense[T]
	// relations is nil unless the system was written as equations.
	relations []matio.Relation
	// variables is nil unless the user named them.
	variables []string
}

// equationFlag adds -e, whose values are for [readSystem].
func equationFlag(cmd *cobra.Command, typed *[]string, usage string) {
	cmd.Flags().StringArrayVarP(typed, "equation", "e", nil, usage)
	complete(cmd, "equation", nil)
}

// readSystem reads typed equations, or the files A and b, or one file that holds
// equations or a matrix whose last column is b.
func readSystem[T matio.Element](j *job, typed, paths []string) (*system[T], error) {
	switch {
	case len(typed) > 0 && len(paths) > 0:
		return nil, usagef("give equations with -e or in files, not both (got the file %q)", paths[0])
	case len(typed) == 0 && (len(paths) == 0 || len(paths) > 2):
		return nil, usagef("%s takes the files A and b, one file with the whole system, or -e, but got %s",
			j.cmd.Name(), report.Counted(len(paths), "file"))
	case len(paths) == 2:
		return readSides[T](j, paths[0], paths[1])
	case !roundsFirst[T](j):
		return parseSystem[T](j, typed, paths)
	}
	doubles, err := parseSystem[float64](j, typed, paths)
	if err != nil {
		return nil, err
	}
	s := &system[T]{relations: doubles.relations, variables: doubles.variables}
	if s.a, err = fromDoubles[T](j, "A", doubles.a); err == nil {
		s.b, err = fromDoubles[T](j, "b", doubles.b)
	}
	return s, err
}

func parseSystem[T matio.Element](j *job, typed, paths []string) (*system[T], error) {
	var s *matio.System[T]
	var err error
	if len(typed) > 0 {
		j.in.readTyped = true
		s, err = matio.ParseEquations[T](j.ctx, typed, &matio.Options{Name: "-e", Limits: j.in.options.Limits})
		err = withLimitFlag(err)
	} else {
		s, err = readFile(j, paths[0], func(r io.Reader, opts *matio.Options) (*matio.System[T], error) {
			return matio.ReadSystem[T](j.ctx, r, opts)
		})
	}
	if err != nil {
		return nil, err
	}
	j.showNotes(s.Notes)
	return &system[T]{s.A, matrix.AsColumn(s.B), s.Relations, s.Variables}, nil
}

// readSides reads A and b, where b is a column, a row or several columns.
func readSides[T matio.Element](j *job, pathA, pathB string) (*system[T], error) {
	table, err := readTable[T](j, pathA)
	if err != nil {
		return nil, err
	}
	a := table.Matrix
	b, err := readMatrix[T](j, pathB)
	switch {
	case err != nil:
		return nil, err
	case b.Rows() == 0 && b.Cols() == 0 && a.Rows() == 0:
		b = matrix.New[T](0, 1)
	case b.Rows() == a.Rows():
	case b.Rows() == 1 && b.Cols() == a.Rows():
		b = b.Transpose()
	default:
		return nil, check.Invalidf("b needs an entry for each row of A, but A (%s) is %d x %d and b (%s) is %d x %d",
			shownName(pathA), a.Rows(), a.Cols(), shownName(pathB), b.Rows(), b.Cols())
	}
	return &system[T]{a: a, b: b, variables: variableNames(table.Header)}, nil
}

// variableNames returns a header if its names can tell the variables apart.
func variableNames(header []string) []string {
	seen := map[string]bool{"": true}
	for _, name := range header {
		if seen[name] || '0' <= name[0] && name[0] <= '9' {
			return nil
		}
		seen[name] = true
	}
	return header
}

// readEquations is [readSystem] on the job's arguments, for a command that takes no inequality.
func readEquations[T matio.Element](j *job, typed []string) (*system[T], error) {
	s, err := readSystem[T](j, typed, j.args)
	if err != nil {
		return nil, err
	}
	for i, relation := range s.relations {
		if relation != matio.Equal {
			return nil, check.Invalidf("%s takes equations, but relation %d has %q; use 'abaffian inequalities'", j.cmd.Name(), i+1, relation)
		}
	}
	return s, nil
}
