package abs

// subclass is a choice of the scaling vector v.
type subclass int

const (
	conjugateDirections subclass = iota // v = p
	orthogonallyScaled                  // v = A p
	optimallyStable                     // A^T v = p
)

// source is a choice of z, or in the optimally stable subclass of the u with z = A^T u.
type source int

const (
	unitVectors source = iota
	residuals
	lastImage // A p of the step before
	arnoldiVectors
)

// demand is what a method asks of A. Each includes those before it.
type demand int

const (
	anyMatrix demand = iota
	squareMatrix
	symmetricMatrix
	definiteMatrix
)

// Windows that are not a fixed number of steps.
const (
	allSteps    = -1
	chosenSteps = -2 // Options.Window
)

// recipe is all that tells the methods of Iterate apart.
type recipe struct {
	subclass subclass
	source   source
	window   int // how many of the last steps H remembers
	demand   demand
}

func (m Method) recipe() (recipe, bool) {
	switch m {
	case Cholesky:
		return recipe{conjugateDirections, unitVectors, allSteps, definiteMatrix}, true
	case CG:
		return recipe{conjugateDirections, residuals, 1, definiteMatrix}, true
	case Lanczos:
		return recipe{conjugateDirections, lastImage, 2, symmetricMatrix}, true
	case GaussSeidel:
		return recipe{conjugateDirections, unitVectors, 0, squareMatrix}, true
	case ImplicitQR:
		return recipe{orthogonallyScaled, unitVectors, allSteps, anyMatrix}, true
	case GMRES:
		return recipe{orthogonallyScaled, arnoldiVectors, allSteps, squareMatrix}, true
	case ConjugateResidual:
		return recipe{orthogonallyScaled, residuals, 1, symmetricMatrix}, true
	case Orthomin:
		return recipe{orthogonallyScaled, residuals, chosenSteps, squareMatrix}, true
	case Orthodir:
		return recipe{orthogonallyScaled, lastImage, chosenSteps, squareMatrix}, true
	case GramSchmidt:
		return recipe{optimallyStable, unitVectors, allSteps, anyMatrix}, true
	case Craig:
		return recipe{optimallyStable, residuals, 1, anyMatrix}, true
	case Kaczmarz:
		return recipe{optimallyStable, unitVectors, 0, anyMatrix}, true
	}
	return recipe{}, false
}
