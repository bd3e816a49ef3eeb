package matio

import (
	"math/big"
	"slices"
	"strings"

	"github.com/abaffian/abaffian/internal/number"
)

// market is the banner of a Matrix Market file.
type market struct {
	coordinate, pattern, integer bool
	mirrored, skew               bool
}

// marketBanner looks for the banner above the first numbers. If there is none, it returns the first line.
func (s *source) marketBanner() (span, bool) {
	after := func(at int) span { return s.lineAt(span{s.text, 0}.from(at).trimLeft().at) }
	for line, titles := after(0), 0; line.text != "" && !isDigit(line.text[0]) && titles <= mostTitles; line = after(line.end()) {
		if line.text[0] != '%' {
			titles += btoi(!isComment(line.text))
		} else if word, _ := line.cutWord(); strings.EqualFold(strings.TrimLeft(word.text, "%"), "MatrixMarket") {
			return line, true
		}
	}
	return after(0), false
}

func (s *source) parseMarketBanner() (market, error) {
	line, ok := s.marketBanner()
	var words [5]span
	if !ok || !line.words(words[:]) {
		return market{}, s.errorf(line.at, "a Matrix Market file starts with a banner such as %q", "%%MatrixMarket matrix coordinate real general")
	}
	for i, allowed := range [][]string{
		{"matrix"},
		{"coordinate", "array"},
		{"real", "double", "integer", "unsigned-integer", "rational", "pattern"},
		{"general", "symmetric", "skew-symmetric", "hermitian"},
	} {
		word := &words[i+1]
		if word.text = strings.ToLower(word.text); word.text == "complex" {
			return market{}, s.errorf(word.at, "complex matrices are not supported")
		}
		if !slices.Contains(allowed, word.text) {
			return market{}, s.errorf(word.at, "the banner has %s in place of %s", number.Quote(word.text), strings.Join(allowed, " or "))
		}
	}
	m := market{
		coordinate: words[2].text == "coordinate",
		pattern:    words[3].text == "pattern",
		integer:    strings.HasSuffix(words[3].text, "integer"),
		mirrored:   words[4].text != "general",
		skew:       words[4].text == "skew-symmetric",
	}
	if m.pattern && !m.coordinate {
		return m, s.errorf(words[3].at, "a pattern matrix must be in coordinate form")
	}
	return m, nil
}

func (r *reader) readMarket() error {
	m, err := r.parseMarketBanner()
	if err != nil {
		return err
	}
	line := withoutComment(r.firstLine(0))
	sizes, wanted := make([]span, 2), "rows and columns"
	if m.coordinate {
		sizes, wanted = make([]span, 3), "rows, columns and entries"
	}
	if !line.words(sizes) {
		return r.errorf(line.at, "the size line must give the numbers of %s, but is %s", wanted, number.Quote(line.text))
	}
	rows, cols, err := r.shape(sizes[0], sizes[1])
	if err != nil {
		return err
	}
	if m.mirrored && rows != cols {
		return r.errorf(line.at, "a symmetric or skew-symmetric matrix must be square, not %d x %d", rows, cols)
	}
	if err := r.reserve(line.at, rows, cols, r.out.bytesPerEntry()); err != nil {
		return err
	}
	r.rows, r.cols = rows, cols
	if m.coordinate {
		return r.readMarketCoordinates(m, sizes[2])
	}
	return r.readMarketArray(m, line)
}

// readMarketArray reads column by column, and of a mirrored matrix only the lower triangle.
func (r *reader) readMarketArray(m market, size span) error {
	count, top := r.rows*r.cols, func(int) int { return 0 }
	switch {
	case m.skew:
		count, top = r.rows*(r.rows-1)/2, func(j int) int { return j + 1 }
	case m.mirrored:
		count, top = r.rows*(r.rows+1)/2, func(j int) int { return j }
	}
	if err := r.expectWords(size, count); err != nil {
		return err
	}
	r.out.allocate(r.rows, r.cols)
	for k := 0; m.skew && k < r.rows; k++ {
		r.out.zero(r.numbers, k*r.cols+k)
	}
	i, j := top(0), 0
	return r.eachWord(size, count, func(word span) error {
		err := r.setMarketEntry(m, i, j, word)
		if i++; i == r.rows {
			j++
			i = top(j)
		}
		return err
	})
}

func (r *reader) setMarketEntry(m market, i, j int, value span) error {
	if m.integer && !allDigits(strings.TrimPrefix(value.text, "-")) {
		if _, err := r.numbers.Int(value.text); err != nil {
			return r.errorf(value.at, "%w, though the banner says integer", err)
		}
	}
	if m.skew && i == j {
		if x, err := r.numbers.Rat(value.text); err == nil && x.Sign() != 0 {
			return r.errorf(value.at, "a skew-symmetric matrix has only zeros on its diagonal")
		}
	}
	if err := r.set(i, j, value); err != nil || !m.mirrored || i == j {
		return err
	}
	err := r.set(j, i, value)
	if err == nil && m.skew {
		r.out.negate(j*r.cols + i)
	}
	return err
}

// eachCoordinate visits the entries that follow the size line, whose last word is count.
func (r *reader) eachCoordinate(m market, count span, visit func(i, j int, line, value span) error) error {
	want, err := r.size(count, "entries")
	if err != nil {
		return err
	}
	words, wanted := make([]span, 3), "a row, a column and a value"
	if m.pattern {
		words, wanted = words[:2], "a row and a column"
	}
	found := 0
	for line := range r.lines(count.end()) {
		if found++; found > want {
			return r.errorf(line.at, "there are more entries than the %d that line %d declares", want, r.lineOf(count.at))
		}
		if !withoutComment(line).words(words) {
			return r.errorf(line.at, "an entry must be %s, but this is %s", wanted, number.Quote(line.text))
		}
		i, j, err := r.position(words[0], words[1])
		if err != nil {
			return err
		}
		value := span{"1", line.at}
		if !m.pattern {
			value = words[2]
		}
		if err := visit(i, j, line, value); err != nil {
			return err
		}
	}
	if found < want {
		return r.errorf(count.at, "this line declares %s, but the file ends after %d", counted(want, "entry", "entries"), found)
	}
	return nil
}

func (r *reader) readMarketCoordinates(m market, count span) error {
	r.out.allocate(r.rows, r.cols)
	set, sums := newGiven(r.rows*r.cols), map[int]*big.Rat{}
	err := r.eachCoordinate(m, count, func(i, j int, line, value span) error {
		index := i*r.cols + j
		if set.has(index) {
			// Summing is the custom, but here it would double a file that lists both triangles.
			if m.mirrored || m.pattern {
				return r.errorf(line.at, "entry (%d, %d) is a duplicate: it is given twice, or with its mirror image", i+1, j+1)
			}
			if len(sums) == 0 {
				r.notef(line.at, "entry (%d, %d) is given more than once; duplicate entries were added up", i+1, j+1)
			}
			sums[index] = new(big.Rat)
		}
		if set.add(index); m.mirrored {
			set.add(j*r.cols + i)
		}
		return r.setMarketEntry(m, i, j, value)
	})
	if err == nil && len(sums) > 0 {
		err = r.sumDuplicates(m, count, sums)
	}
	if err != nil {
		return err
	}
	return r.zeroRest(set)
}

// sumDuplicates adds exactly, so that a float64 entry is rounded only once.
func (r *reader) sumDuplicates(m market, count span, sums map[int]*big.Rat) error {
	err := r.eachCoordinate(m, count, func(i, j int, _, value span) error {
		sum := sums[i*r.cols+j]
		if sum == nil {
			return r.poll()
		}
		x, err := r.numbers.Rat(value.text)
		if err == nil {
			err = r.numbers.Keep(sum.Add(sum, x))
		}
		if err != nil {
			return r.fail(value.at, err)
		}
		return r.poll()
	})
	for index, sum := range sums {
		if err == nil {
			err = r.fail(nowhere, r.out.setRat(r.numbers, index, sum))
		}
	}
	return err
}

// writeMarket uses the field "rational", which the standard lacks, only for
// fractions that no decimal holds: other programs then refuse, not misread, the file.
func (w *writer) writeMarket() {
	field, nonzeros := "integer", 0
	w.each(func(i, j int) {
		text := w.decimal(i, j)
		switch {
		case strings.Contains(text, "/"):
			field = "rational"
		case field == "integer" && (w.floats || !isInteger(text)):
			field = "real"
		}
		if text != "0" {
			nonzeros++
		}
	})
	const sparseShare = 3 // a coordinate line is about three numbers long
	sparse := sparseShare*nonzeros <= w.rows*w.cols
	if sparse {
		w.printf("%%%%MatrixMarket matrix coordinate %s general\n%d %d %d\n", field, w.rows, w.cols, nonzeros)
	} else {
		w.printf("%%%%MatrixMarket matrix array %s general\n%d %d\n", field, w.rows, w.cols)
	}
	for j := 0; j < w.cols && w.ok(); j++ {
		for i := range w.rows {
			if text := w.decimal(i, j); !sparse {
				w.print(text, "\n")
			} else if text != "0" {
				w.printf("%d %d %s\n", i+1, j+1, text)
			}
		}
	}
}
