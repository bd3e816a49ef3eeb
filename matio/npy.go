package matio

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/abaffian/abaffian/internal/number"
)

const npyMagic = "\x93NUMPY"

var (
	npyType  = pattern(`['"]descr['"]\s*:\s*['"]([<>|=]?)([a-zA-Z?])(\d{0,9})[^'"]*['"]`)
	npyOrder = pattern(`['"]fortran_order['"]\s*:\s*(True|False)`)
	npyShape = pattern(`['"]shape['"]\s*:\s*\(([\dL, ]*)\)`)
)

// npyArray is a parsed .npy file.
type npyArray struct {
	kind               byte // b, i, u or f
	size               int
	bigEndian, fortran bool
	rows, cols         int
	data               string
}

func (s *source) parseNPY() (a npyArray, err error) {
	const versionAt, lengthAt = len(npyMagic), len(npyMagic) + 2
	if !strings.HasPrefix(s.text, npyMagic) || len(s.text) < lengthAt+4 {
		return a, s.errorf(nowhere, "this is not a .npy file, or it is truncated")
	}
	start := lengthAt + 4
	if version := s.text[versionAt]; version == 1 {
		start = lengthAt + 2
	} else if version != 2 && version != 3 {
		return a, s.errorf(nowhere, "version %d of the .npy format is not supported", version)
	}
	length := unsigned(s.text[lengthAt:start], false)
	if length > uint64(len(s.text)-start) {
		return a, s.errorf(nowhere, "the .npy header is truncated")
	}
	header := s.text[start : start+int(length)]
	a.data = s.text[start+int(length):]
	dtype, order, shape := npyType().FindStringSubmatch(header), npyOrder().FindStringSubmatch(header), npyShape().FindStringSubmatch(header)
	if dtype == nil || order == nil || shape == nil {
		return a, s.errorf(nowhere, "the .npy header does not describe an array of plain numbers: %s", number.Quote(strings.TrimSpace(header)))
	}
	a.kind, a.bigEndian, a.fortran = dtype[2][0], dtype[1] == ">", order[1] == "True"
	a.size, _ = strconv.Atoi(dtype[3])
	switch name := dtype[2] + dtype[3]; {
	case a.kind == 'c':
		return a, s.errorf(nowhere, "complex matrices are not supported")
	case a.kind == 'O':
		return a, s.errorf(nowhere, "the array holds pickled Python objects, which are not read; save it as text")
	case !slices.Contains(strings.Fields("b1 i1 i2 i4 i8 u1 u2 u4 u8 f2 f4 f8 f12 f16"), name):
		return a, s.errorf(nowhere, "the dtype %q is not a type of real number", name)
	}
	sizes := strings.FieldsFunc(shape[1], func(r rune) bool { return r < '0' || r > '9' })
	if len(sizes) > 2 {
		return a, s.errorf(nowhere, "the array has %d dimensions, but a matrix has two", len(sizes))
	}
	sizes = append([]string{"1", "1"}[len(sizes):], sizes...)
	a.rows, a.cols, err = s.shape(span{sizes[0], nowhere}, span{sizes[1], nowhere})
	return a, err
}

func (r *reader) readNPY() error {
	a, err := r.parseNPY()
	if err == nil {
		err = r.reserve(nowhere, a.rows, a.cols, r.out.bytesPerEntry())
	}
	if err != nil {
		return err
	}
	count := a.rows * a.cols
	if want := int64(count) * int64(a.size); want > int64(len(a.data)) {
		return r.errorf(nowhere, "the file is truncated: a %d x %d array needs %d bytes of data, but there are %d", a.rows, a.cols, want, len(a.data))
	} else if want < int64(len(a.data)) {
		return r.errorf(nowhere, "%d bytes follow the array; a file may hold only one", int64(len(a.data))-want)
	}
	if a.size > 8 && count > 0 && !a.isX87() {
		return r.errorf(nowhere, "only the long double of x86 is supported, and this may be another; save the array as float64")
	}
	r.out.allocate(a.rows, a.cols)
	for k := range count {
		index := k
		if a.fortran {
			index = k%a.rows*a.cols + k/a.rows
		}
		if err := r.setNPYEntry(&a, index, a.item(k)); err != nil {
			return r.errorf(nowhere, "row %d, column %d: %w", index/a.cols+1, index%a.cols+1, err)
		}
		if err := r.poll(); err != nil {
			return err
		}
	}
	return nil
}

func (a *npyArray) item(k int) string { return a.data[k*a.size : (k+1)*a.size] }

func unsigned(bytes string, bigEndian bool) (x uint64) {
	for i := range len(bytes) {
		if bigEndian {
			x = x<<8 | uint64(bytes[i])
		} else {
			x |= uint64(bytes[i]) << (8 * i)
		}
	}
	return x
}

var errNotFinite = errors.New("the entry is NaN or infinite, not a finite number")

func (r *reader) setNPYEntry(a *npyArray, index int, item string) error {
	if a.size > 8 {
		return r.setX87(a, index, item)
	}
	bits := unsigned(item, a.bigEndian)
	var x float64
	switch spare := 64 - 8*a.size; {
	case a.kind == 'b':
		x = float64(min(bits, 1))
	case a.kind == 'u':
		if x = float64(bits); !isSmallWhole(x) {
			return r.out.parse(r.numbers, index, strconv.FormatUint(bits, 10))
		}
	case a.kind == 'i':
		if x = float64(int64(bits<<spare) >> spare); !isSmallWhole(x) {
			return r.out.parse(r.numbers, index, strconv.FormatInt(int64(bits), 10))
		}
	case a.size == 2:
		x = halfFloat(uint16(bits))
	case a.size == 4:
		x = float64(math.Float32frombits(uint32(bits)))
	default:
		x = math.Float64frombits(bits)
	}
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return errNotFinite
	}
	return r.out.setFloat(r.numbers, index, x)
}

// halfFloat decodes IEEE 754 binary16.
func halfFloat(bits uint16) float64 {
	sign, exponent, fraction := 1-2*float64(bits>>15), int(bits>>10&31), float64(bits&1023)
	switch exponent {
	case 0:
		return sign * math.Ldexp(fraction, -24)
	case 31:
		return math.NaN()
	}
	return sign * math.Ldexp(1024+fraction, exponent-25)
}

// x87 splits an 80-bit float from its padding.
func (a *npyArray) x87(item string) (mantissa, signAndExponent, padding uint64) {
	if n := len(item); a.bigEndian {
		return unsigned(item[n-8:], true), unsigned(item[n-10:n-8], true), unsigned(item[:n-10], true)
	}
	return unsigned(item[:8], false), unsigned(item[8:10], false), unsigned(item[10:], false)
}

// isX87 tells x86's long double from the quadruple precision that .npy gives the
// same name, by the leading mantissa bit that only x86 stores.
func (a *npyArray) isX87() bool {
	normal, padded := false, false
	for k := range a.rows * a.cols {
		mantissa, top, padding := a.x87(a.item(k))
		if (mantissa>>63 == 1) != (top&0x7fff != 0) {
			return false
		}
		normal, padded = normal || mantissa>>63 == 1, padded || padding != 0
	}
	return normal || !padded
}

func (r *reader) setX87(a *npyArray, index int, item string) error {
	const bias, fractionBits, special = 16383, 63, 0x7fff
	mantissa, top, _ := a.x87(item)
	if top&special == special {
		return errNotFinite
	}
	sign := [...]string{"", "-"}[top>>15]
	return r.out.parse(r.numbers, index, fmt.Sprintf("%s0x%xp%d", sign, mantissa, max(int(top&special), 1)-bias-fractionBits))
}

// writeNPY writes int64 if that holds every entry, and otherwise float64 if that does.
func (w *writer) writeNPY() {
	numbers := newNumberParser()
	asInt := func(i, j int) (uint64, bool) {
		x, err := strconv.ParseInt(w.entry(i, j), 10, 64)
		return uint64(x), err == nil
	}
	asFloat := func(i, j int) (uint64, bool) {
		x, err := numbers.Float(w.entry(i, j))
		if err != nil || w.floats {
			return math.Float64bits(x), err == nil
		}
		exact, err := numbers.Rat(w.entry(i, j))
		return math.Float64bits(x), err == nil && exact.Cmp(new(big.Rat).SetFloat64(x)) == 0
	}
	integers := !w.floats
	w.each(func(i, j int) {
		if integers {
			_, integers = asInt(i, j)
		}
	})
	dtype, encode := "<i8", asInt
	if !integers {
		dtype, encode = "<f8", asFloat
		w.require("exactly an int64 or a float64, the types of a .npy file", func(i, j int) bool {
			_, ok := asFloat(i, j)
			return ok
		})
	}
	const alignment, prefixBytes = 64, len(npyMagic) + 4
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': (%d, %d), }", dtype, w.rows, w.cols)
	header += strings.Repeat(" ", alignment-1-(prefixBytes+len(header))%alignment) + "\n"
	w.print(npyMagic, "\x01\x00", string(binary.LittleEndian.AppendUint16(nil, uint16(len(header)))), header)
	w.each(func(i, j int) {
		bits, _ := encode(i, j)
		_, w.err = w.buffer.Write(binary.LittleEndian.AppendUint64(w.buffer.AvailableBuffer(), bits))
	})
}
