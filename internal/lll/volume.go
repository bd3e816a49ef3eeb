package lll

import "math/big"

// SquaredVolume returns det(B Bᵀ) with a relative error below 2^-60, or ErrDependent.
func (j *Job) SquaredVolume(b Ints, precision uint) (*big.Float, error) {
	// The error of the product of a frame's squares is of second order in its slack.
	const slack = 0x1p-32
	volume := new(big.Float).SetPrec(precision)
	if !exactIsQuick(b) {
		if f := j.newFrame(b, slack); f != nil {
			volume.SetInt64(1)
			for k := range b.Rows() {
				scale := new(big.Float).SetInt(f.x.At(k, k))
				volume.Mul(volume, new(big.Float).SetInt(f.n.At(k, k)))
				volume.Quo(volume.Quo(volume, scale), scale)
			}
			return volume, nil
		}
	}
	det, err := j.GramDeterminant(b)
	if err != nil {
		return nil, err
	}
	return volume.SetInt(det), nil
}
