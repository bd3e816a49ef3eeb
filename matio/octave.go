package matio

// Octave's save writes text in which comments say what the numbers below them mean.

import (
	"strings"

	"github.com/abaffian/abaffian/internal/number"
)

var (
	octaveField = pattern(`^[#%] (name|type|rows|columns|ndims|nnz): *(.*)`)
	octaveType  = pattern(`^(global )?(((float|sparse|complex|diagonal|permutation|bool|u?int\d+) )*(matrix|scalar)|` +
		`\w*range|\w*string|cell|(scalar )?struct|bool)$`)
	octaveReal = pattern(`^(?:global )?(?:(?:float|u?int\d+) )?((?:sparse |diagonal )?)(?:(?:bool )?(matrix)|scalar|bool)$`)
)

// octaveHeader is the fields of the first variable, and the last of their lines.
type octaveHeader struct {
	fields map[string]span
	last   span
}

func (s *source) isOctaveText() bool { return strings.HasPrefix(s.text, "# Created by Octave") }

// octave returns the header of a text that Octave has saved.
func (s *source) octave() (h octaveHeader, ok bool) {
	const longestHeader = 16
	h.fields = map[string]span{}
	rest := span{s.text, 0}
	for range longestHeader {
		line := s.lineAt(rest.trimLeft().at).trim()
		if !isComment(line.text) {
			break
		}
		if m := octaveField().FindStringSubmatch(line.text); m != nil {
			if _, again := h.fields[m[1]]; again {
				break
			}
			h.fields[m[1]], h.last = line.from(len(line.text)-len(m[2])), line
		}
		rest = span{s.text, 0}.from(line.end())
	}
	kind := h.fields["type"].text
	return h, h.fields["name"].text != "" && (octaveType().MatchString(kind) || kind != "" && s.isOctaveText())
}

func (r *reader) readOctave(h octaveHeader) error {
	kind, name := h.fields["type"], h.fields["name"]
	m := octaveReal().FindStringSubmatch(kind.text)
	switch {
	case strings.Contains(kind.text, "complex"):
		return r.errorf(kind.at, "complex matrices are not supported")
	case m == nil:
		return r.errorf(kind.at, "Octave's type %s is not supported; save a plain matrix, as dlmwrite does", number.Quote(kind.text))
	}
	for _, mark := range [...]string{"\n# name: ", "\n% name: "} {
		if at := strings.Index(r.text[name.at:], mark); at >= 0 {
			return r.errorf(name.at+at+1, "a second variable starts here, but a file may hold only one matrix; save %s alone", number.Quote(name.text))
		}
	}
	size, rowWord, colWord := h.last, h.fields["rows"], h.fields["columns"]
	dimensions, byColumns := h.fields["ndims"]
	switch {
	case m[2] == "":
		rowWord, colWord = span{"1", kind.at}, span{"1", kind.at}
	case byColumns:
		var words [2]span
		if size = r.firstLine(size.end()); dimensions.text != "2" || !size.words(words[:]) {
			return r.errorf(dimensions.at, "a matrix has two dimensions, but this array's size is %s", number.Quote(size.text))
		}
		rowWord, colWord = words[0], words[1]
	case rowWord.text == "" || colWord.text == "":
		return r.errorf(kind.at, "the numbers of rows and columns should follow Octave's type %s", number.Quote(kind.text))
	}
	var err error
	if r.rows, r.cols, err = r.shape(rowWord, colWord); err != nil {
		return err
	}
	if err := r.reserve(size.at, r.rows, r.cols, r.out.bytesPerEntry()); err != nil {
		return err
	}
	switch m[1] {
	case "sparse ":
		return r.readOctaveSparse(size, h.fields["nnz"])
	case "diagonal ":
		return r.readOctaveEntries(size, min(r.rows, r.cols), func(k int) (i, j int) { return k, k })
	}
	return r.readOctaveEntries(size, r.rows*r.cols, func(k int) (i, j int) {
		if byColumns {
			return k % r.rows, k / r.rows
		}
		return k / r.cols, k % r.cols
	})
}

// readOctaveEntries puts each of the numbers after the size in its place, and zeros elsewhere.
func (r *reader) readOctaveEntries(size span, count int, place func(k int) (i, j int)) error {
	if err := r.expectWords(size, count); err != nil {
		return err
	}
	r.out.allocate(r.rows, r.cols)
	set, k := newGiven(r.rows*r.cols), 0
	if err := r.eachWord(size, count, func(word span) error {
		i, j := place(k)
		k++
		set.add(i*r.cols + j)
		return r.set(i, j, word)
	}); err != nil {
		return err
	}
	return r.zeroRest(set)
}

// readOctaveSparse reads lines of a row, a column and a value.
func (r *reader) readOctaveSparse(size, declared span) error {
	count, err := r.size(span{declared.text, max(declared.at, size.at)}, "nonzero entries")
	if err != nil {
		return err
	}
	r.out.allocate(r.rows, r.cols)
	set, found := newGiven(r.rows*r.cols), 0
	for line := range r.lines(size.end()) {
		var words [3]span
		if !line.words(words[:]) {
			return r.errorf(line.at, "%s should be a row, a column and a value", number.Quote(line.text))
		}
		i, j, err := r.position(words[0], words[1])
		if err != nil {
			return err
		}
		if set.has(i*r.cols + j) {
			return r.errorf(line.at, "the entry in row %d, column %d is given twice", i+1, j+1)
		}
		set.add(i*r.cols + j)
		if err := r.set(i, j, words[2]); err != nil {
			return err
		}
		found++
	}
	if found != count {
		return r.errorf(declared.at, "this calls for %s, but the file has %d", counted(count, "entry", "entries"), found)
	}
	return r.zeroRest(set)
}
