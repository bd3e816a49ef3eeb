package contract

import (
	"go/ast"
	"go/parser"
	"go/token"
	"math/big"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cockroachdb/apd/v3"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/egervary"
	"github.com/abaffian/abaffian/floating"
	"github.com/abaffian/abaffian/generate"
	"github.com/abaffian/abaffian/hermite"
	"github.com/abaffian/abaffian/inequalities"
	"github.com/abaffian/abaffian/integer"
	"github.com/abaffian/abaffian/lattice"
	"github.com/abaffian/abaffian/lp"
	"github.com/abaffian/abaffian/matio"
	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/nonlinear"
	"github.com/abaffian/abaffian/nullspace"
	"github.com/abaffian/abaffian/optimize"
	"github.com/abaffian/abaffian/rational"
	"github.com/abaffian/abaffian/verify"
)

// entryPoints lists the public functions by name. What follows a space tells instances apart.
var entryPoints = map[string]any{
	"abs.New *big.Rat":                   abs.New[*big.Rat],
	"abs.NewActiveSet":                   abs.NewActiveSet[*big.Rat],
	"abs.New float64":                    abs.New[float64],
	"abs.Solve *big.Rat":                 abs.Solve[*big.Rat],
	"abs.Solve float64":                  abs.Solve[float64],
	"abs.Factor *big.Rat":                abs.Factor[*big.Rat],
	"abs.Factor float64":                 abs.Factor[float64],
	"abs.Iterate *big.Rat":               abs.Iterate[*big.Rat],
	"abs.Iterate float64":                abs.Iterate[float64],
	"abs.IterateOperator *big.Rat":       abs.IterateOperator[*big.Rat],
	"abs.IterateOperator float64":        abs.IterateOperator[float64],
	"abs.SolveBanded *big.Rat":           abs.SolveBanded[*big.Rat],
	"abs.SolveBanded float64":            abs.SolveBanded[float64],
	"abs.SolveKKT *big.Rat":              abs.SolveKKT[*big.Rat],
	"abs.SolveKKT float64":               abs.SolveKKT[float64],
	"egervary.Run":                       egervary.Run,
	"egervary.Index":                     egervary.Index,
	"egervary.Subsets":                   egervary.Subsets,
	"egervary.Decide":                    egervary.Decide,
	"egervary.Search":                    egervary.Search,
	"egervary.Shrink":                    egervary.Shrink,
	"egervary.Verify":                    egervary.Verify,
	"floating.BigFloat":                  floating.BigFloat,
	"floating.Decimal":                   floating.Decimal,
	"floating.FromGonum":                 floating.FromGonum,
	"floating.ToGonum":                   floating.ToGonum,
	"floating.Solve float64":             floating.Solve[float64],
	"floating.Solve *big.Float":          floating.Solve[*big.Float],
	"floating.Solve *apd.Decimal":        floating.Solve[*apd.Decimal],
	"floating.LeastSquares float64":      floating.LeastSquares[float64],
	"floating.LeastSquares *big.Float":   floating.LeastSquares[*big.Float],
	"floating.LeastSquares *apd.Decimal": floating.LeastSquares[*apd.Decimal],
	"floating.Det float64":               floating.Det[float64],
	"floating.Det *big.Float":            floating.Det[*big.Float],
	"floating.Det *apd.Decimal":          floating.Det[*apd.Decimal],
	"floating.SolveMany":                 floating.SolveMany[float64],
	"floating.LeastSquaresMany":          floating.LeastSquaresMany[float64],
	"floating.Nearest":                   floating.Nearest[float64],
	"floating.Factor":                    floating.Factor[float64],
	"floating.Inverse":                   floating.Inverse[float64],
	"floating.Pseudoinverse":             floating.Pseudoinverse[float64],
	"floating.Rank":                      floating.Rank[float64],
	"floating.Round":                     floating.Round[float64],
	"generate.Matrix":                    generate.Matrix[*big.Rat],
	"hermite.Form":                       hermite.Form,
	"hermite.Smith":                      hermite.Smith,
	"hermite.Equal":                      hermite.Equal,
	"hermite.Index":                      hermite.Index,
	"hermite.Member":                     hermite.Member,
	"inequalities.Feasible":              inequalities.Feasible,
	"inequalities.Vertices":              inequalities.Vertices,
	"inequalities.Facets":                inequalities.Facets,
	"inequalities.IntegerPoint":          inequalities.IntegerPoint,
	"inequalities.IntegerPoints":         inequalities.IntegerPoints,
	"inequalities.CountIntegerPoints":    inequalities.CountIntegerPoints,
	"inequalities.ParametrizeIntegers":   inequalities.ParametrizeIntegers,
	"inequalities.Parametrize *big.Rat":  inequalities.Parametrize[*big.Rat],
	"inequalities.Parametrize float64":   inequalities.Parametrize[float64],
	"integer.Solve":                      integer.Solve,
	"integer.SolveMany":                  integer.SolveMany,
	"integer.SolveModulo":                integer.SolveModulo,
	"integer.SolveManyModulo":            integer.SolveManyModulo,
	"integer.GCD":                        integer.GCD,
	"lattice.Reduce":                     lattice.Reduce,
	"lattice.Nearest":                    lattice.Nearest,
	"lattice.IsReduced":                  lattice.IsReduced,
	"lattice.Verify":                     lattice.Verify,
	"lattice.Measure":                    lattice.Measure,
	"lp.Solve":                           lp.Solve,
	"lp.Verify":                          lp.Verify,
	"lp.Terms":                           lp.Terms,
	"matio.FormatOf":                     matio.FormatOf,
	"matio.ParseFormat":                  matio.ParseFormat,
	"matio.ReadProgram":                  matio.ReadProgram,
	"matio.ReadPolyhedron":               matio.ReadPolyhedron,
	"matio.WritePolyhedron":              matio.WritePolyhedron,
	"matio.Read":                         matio.Read[*big.Rat],
	"matio.ReadFile":                     matio.ReadFile[*big.Rat],
	"matio.ReadSystem":                   matio.ReadSystem[*big.Rat],
	"matio.ParseEquations":               matio.ParseEquations[*big.Rat],
	"matio.Write":                        matio.Write[*big.Rat],
	"matrix.Exact":                       matrix.Exact,
	"matrix.Ints":                        matrix.Ints,
	"matrix.Rats":                        matrix.Rats,
	"matrix.Parse":                       matrix.Parse,
	"matrix.FromRows":                    matrix.FromRows[float64],
	"matrix.Wrap":                        matrix.Wrap[float64],
	"nonlinear.Solve":                    nonlinear.Solve[float64],
	"nullspace.Rational":                 nullspace.Rational,
	"nullspace.Integer":                  nullspace.Integer,
	"nullspace.Abaffian":                 nullspace.Abaffian,
	"nullspace.Saturate":                 nullspace.Saturate,
	"nullspace.Check":                    nullspace.Check,
	"optimize.Minimize":                  optimize.Minimize,
	"optimize.Quadratic *big.Rat":        optimize.Quadratic[*big.Rat],
	"optimize.Quadratic float64":         optimize.Quadratic[float64],
	"optimize.SecantUpdate *big.Rat":     optimize.SecantUpdate[*big.Rat],
	"optimize.SecantUpdate float64":      optimize.SecantUpdate[float64],
	"rational.Solve":                     rational.Solve,
	"rational.SolveMany":                 rational.SolveMany,
	"rational.LeastSquares":              rational.LeastSquares,
	"rational.LeastSquaresMany":          rational.LeastSquaresMany,
	"rational.Nearest":                   rational.Nearest,
	"rational.Det":                       rational.Det,
	"rational.Rank":                      rational.Rank,
	"rational.RREF":                      rational.RREF,
	"rational.Inverse":                   rational.Inverse,
	"rational.Pseudoinverse":             rational.Pseudoinverse,
	"verify.Floats":                      verify.Floats,
	"verify.Rats":                        verify.Rats,
}

// likeBuiltins have no error to return: they panic where make or a slice would, or take a testing.TB.
var likeBuiltins = []string{
	"matrix.New", "matrix.Build", "matrix.Map", "matrix.AsRow", "matrix.AsColumn", "matrix.IntVector", "matrix.RatVector",
	"abaffiantest.Accurate",
}

func TestEveryPublicFunctionIsListed(t *testing.T) {
	listed := slices.Clone(likeBuiltins)
	for name := range entryPoints {
		listed = append(listed, strings.Fields(name)[0])
	}
	paths, err := filepath.Glob("../../*/*.go")
	if err != nil || len(paths) == 0 {
		t.Fatal("no source files: ", err)
	}
	for _, path := range paths {
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
		if err != nil {
			t.Fatal(err)
		}
		for _, declaration := range file.Decls {
			f, ok := declaration.(*ast.FuncDecl)
			if ok && f.Recv == nil && f.Name.IsExported() && f.Type.Params.NumFields() > 0 && !strings.HasSuffix(path, "_test.go") {
				if name := file.Name.Name + "." + f.Name.Name; !slices.Contains(listed, name) {
					t.Errorf("%s is not in entryPoints", name)
				}
			}
		}
	}
}
