package main

import (
	"image/png"
	"os"
	"path/filepath"
	"testing"

	"github.com/abaffian/abaffian/abs"
)

// At order 6 the condition number is 1.5e7: Huang loses twice as many digits as a stable method.
func TestReprojectionKeepsDigits(t *testing.T) {
	digits := map[abs.Method]float64{}
	for _, method := range []abs.Method{abs.Huang, abs.ModifiedHuang} {
		points, err := curve(t.Context(), method)
		if err != nil {
			t.Fatal(err)
		}
		for _, point := range points {
			if point.X == 6 {
				digits[method] = point.Y
			}
		}
	}
	if digits[abs.ModifiedHuang] < 8 || digits[abs.Huang] > digits[abs.ModifiedHuang]-2 {
		t.Errorf("correct digits: %v", digits)
	}
}

func TestThePictureIsWritten(t *testing.T) {
	path := filepath.Join(t.TempDir(), "digits.png")
	if err := draw(t.Context(), path); err != nil {
		t.Fatal(err)
	}
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	if _, err := png.Decode(file); err != nil {
		t.Error(err)
	}
}
