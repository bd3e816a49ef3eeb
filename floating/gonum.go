package floating

import (
	"reflect"

	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/mat"

	"github.com/abaffian/abaffian/matrix"
)

// FromGonum returns a as a matrix of this module. It shares the storage of a
// *mat.Dense or a *mat.VecDense, and copies any other. nil is the empty matrix.
func FromGonum(a mat.Matrix) matrix.Dense[float64] {
	if v := reflect.ValueOf(a); a == nil || v.Kind() == reflect.Pointer && v.IsNil() {
		return matrix.Dense[float64]{}
	}
	rows, cols := a.Dims()
	switch a := a.(type) {
	case mat.RawMatrixer:
		if view, err := matrix.Wrap(rows, cols, a.RawMatrix().Stride, a.RawMatrix().Data); err == nil {
			return view
		}
	case *mat.VecDense:
		if view, err := matrix.Wrap(rows, cols, a.RawVector().Inc, a.RawVector().Data); err == nil {
			return view
		}
	case mat.Transpose:
		return FromGonum(a.Matrix).Transpose()
	}
	return matrix.Build(rows, cols, a.At)
}

// ToGonum returns a *mat.Dense that shares a's storage. A matrix with no
// entries becomes the empty one, as gonum has no other.
func ToGonum(a matrix.Dense[float64]) *mat.Dense {
	var dense mat.Dense
	if data, stride := a.Raw(); a.Rows() > 0 && a.Cols() > 0 {
		dense.SetRawMatrix(blas64.General{Rows: a.Rows(), Cols: a.Cols(), Stride: stride, Data: data})
	}
	return &dense
}
