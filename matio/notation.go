package matio

// What stands around the lists of a bracketed matrix: prompts, names, calls and transposes.

import (
	"slices"
	"strings"

	"github.com/abaffian/abaffian/internal/number"
)

var (
	historyLabel = pattern(`^%\d+ =`)
	// preamble matches a prompt, an output label or an assignment.
	preamble   = pattern(`^(?:sage:|>>>?|\?|gp ?>|%\d+ =|(?:In|Out) ?\[\d+\](?://\w+)?(?::=|[:=])|[\pL_][\pL\d_]*[ \t]*:?=)`)
	call       = pattern(`^(?:(?:np|numpy|sp|sympy)\.)?([A-Za-z]+)[ \t]*\(`)
	vectorCall = pattern(`^(?:(?:np|numpy)\.)?(?:array|vector)\(`)
	ring       = pattern(`^(?:ZZ|QQ|RR|RDF|SR|Integers\(\)|Rationals\(\))\s*,`)
	keyword    = pattern(`^(?:dtype|sparse|immutable)\s*=\s*([\w.'"<>|]+)`)
	shapeTuple = pattern(`^(?:shape\s*=\s*)?\((\d+),\s*(\d*)\)`)
	dimension  = pattern(`^(\d+)\s*[,)]`)
	// subdivision matches the rows that are only drawn: Sage's [---+--] and SymPy's blank ones.
	subdivision = pattern(`^(?:\[[-+]*-[-+]*\]|\[ +\]|⎢ *⎥)`)
)

var (
	matrixCalls = strings.Fields(`Mat Matrix matrix ImmutableMatrix MutableDenseMatrix ImmutableDenseMatrix
		array asarray vector Vec Vecsmall Col sym`)
	zeroCalls = strings.Fields("matrix Matrix zeros")
)

// skipPreamble moves past prompts and assignments.
func (b *brackets) skipPreamble() {
	for b.skipSpace(); preamble().MatchString(b.rest()); b.skipSpace() {
		b.at += len(preamble().FindString(b.rest()))
	}
}

// bracketStart returns where a bracketed matrix starts, and the lines of text above it.
func (s *source) bracketStart() (at int, titles []span, ok bool) {
	b := brackets{reader: &reader{source: s}}
	for len(titles) <= mostTitles {
		b.skipPreamble()
		line := s.lineAt(b.at)
		if name := call().FindStringSubmatch(line.text); name != nil {
			known := slices.Contains(matrixCalls, name[1]) || slices.Contains(zeroCalls, name[1])
			argument := line.from(len(name[0])).trim().text
			if known && (argument == "" || strings.ContainsAny(argument, "[(,") || isDigit(argument[0]) || argument[0] == '-') {
				return b.at, titles, true
			}
		}
		if b.opener(b.at) != "" && !isTableWithBrackets(line) {
			return b.at, titles, true
		}
		line = line.upTo(min(len(line.text), sampleBytes))
		if p := profileOf(line, s.separatorOf(line.text, "")); !p.labelled() || p.numbers > 1 || strings.Contains(line.text, "[[") {
			break
		}
		titles, b.at = append(titles, line), s.lineAt(b.at).end()
	}
	return 0, nil, false
}

var bracketedCell = pattern(`^\[(,\d+|\d+,)\] +\S|^\[[\pL°%][^\][,;]*\]([,;\t]|$)|^\(([^,]*$|[^,]*\)|\pL[\pL ]*,)`)

// isTableWithBrackets recognises R's "[,1]", a row of units such as "[kg],[m]", and "(5),2".
func isTableWithBrackets(line span) bool {
	return bracketedCell().MatchString(line.text[:min(len(line.text), sampleBytes)]) && strings.TrimSpace(line.text) != "(" && !strings.HasPrefix(line.text, "((")
}

func (r *reader) readBrackets(format Format) error {
	start, titles, ok := r.bracketStart()
	b := &brackets{reader: r, format: format}
	if !ok {
		b.skipPreamble()
		return b.found("a matrix in brackets")
	}
	for _, title := range titles {
		r.notef(title.at, "skipped the title %s", number.Quote(title.text))
	}
	if r.hasStackedFractions(start) {
		return r.readStacked(start)
	}
	return b.read(start, b.whole)
}

// whole reads one value, or rows printed one below the other, and then the end of the text.
func (b *brackets) whole() (layout, error) {
	at := b.at
	shape, err := b.value()
	if err != nil {
		return shape, err
	}
	if shape.flat && b.opener(at) != "" {
		rows := rowCount{1, shape.cols}
		for b.skipSpace() && b.opener(b.at) != "" {
			if drawn := subdivision().FindString(b.rest()); drawn != "" {
				if rows.cols == 1 && strings.Contains(drawn, "-") {
					return shape, b.errorf(b.at, "this line is ambiguous: it may be SymPy's fraction bar or Sage's subdivision")
				}
				b.at += len(drawn)
				continue
			}
			at = b.at
			row, err := b.list()
			if err == nil && !row.flat {
				err = b.errorf(at, "a second matrix starts here, but a file may hold only one")
			}
			if err == nil {
				err = rows.add(b.source, at, row.cols)
			}
			if err != nil {
				return shape, err
			}
		}
		shape.rows = rows.rows
	}
	if shape.flat && shape.cols == 0 && shape.rows == 1 {
		shape.rows = 0
	}
	if rows, cols, ok := b.markedEmpty(); ok && b.count == 0 {
		shape = layout{rows: rows, cols: cols}
	}
	b.accept(";")
	if b.skipSpace(); b.at < len(b.text) {
		return shape, b.found("the end of the matrix")
	}
	return shape, nil
}

// value reads a list or a call, and any transposes after it.
func (b *brackets) value() (shape layout, err error) {
	b.skipSpace()
	if name := call().FindStringSubmatch(b.rest()); name != nil {
		shape, err = b.call(span{name[1], b.at}, len(name[0]))
	} else {
		shape, err = b.list()
	}
	for err == nil && (b.accept("~") || b.accept("'") || b.accept(".'") || b.accept(".transpose()") || b.accept(".T")) {
		shape = shape.transpose()
	}
	return shape, err
}

// arguments are what a call such as matrix(QQ, 2, 2, [1, 2, 3, 4]) was given.
type arguments struct {
	sizes []int
	lists rowCount
	data  layout
	ring  bool
	dtype string
}

func (b *brackets) call(name span, length int) (layout, error) {
	if !slices.Contains(matrixCalls, name.text) && !slices.Contains(zeroCalls, name.text) {
		return layout{}, b.errorf(name.at, "%s(...) is not a matrix written out; print the matrix and give that", name.text)
	}
	b.at, b.called = b.at+length, true
	if b.skipSpace(); name.text == "Mat" && b.opener(b.at) == "" {
		entry := b.scanEntry()
		if entry.text == "" || !b.accept(")") {
			return layout{}, b.found("one entry and \")\"")
		}
		return layout{rows: 1, cols: 1}, b.take(entry)
	}
	var args arguments
	for !b.accept(")") {
		if err := b.argument(&args); err != nil {
			return layout{}, err
		}
		if b.skipSpace(); b.peek() != ')' && !b.accept(",") {
			return layout{}, b.found(`"," or ")"`)
		}
	}
	return b.arrange(name, args)
}

func (b *brackets) argument(args *arguments) error {
	b.skipSpace()
	at, rest := b.at, b.rest()
	size := dimension().FindStringSubmatch(rest)
	shape := shapeTuple().FindStringSubmatch(rest)
	switch {
	case ring().MatchString(rest):
		args.ring = true
		b.at += len(ring().FindString(rest)) - len(",")
	case keyword().MatchString(rest):
		args.dtype += keyword().FindStringSubmatch(rest)[1]
		b.at += len(keyword().FindString(rest))
	case shape != nil && (rest[0] == 's' || strings.HasSuffix(b.text[:at], "zeros(")):
		b.at += len(shape[0])
		if shape[2] == "" {
			shape[1], shape[2] = "1", shape[1]
		}
		rows, cols, err := b.shape(span{shape[1], at}, span{shape[2], at})
		args.sizes = append(args.sizes, rows, cols)
		return err
	case size != nil && args.lists.rows == 0 && len(args.sizes) < 2:
		b.at += len(size[1])
		n, err := b.size(span{size[1], at}, "rows or columns")
		args.sizes = append(args.sizes, n)
		return err
	case b.opener(at) != "":
		row, err := b.value()
		if err != nil {
			return err
		}
		if args.lists.rows > 0 && (!row.flat || !args.data.flat) {
			return b.errorf(at, "this call has more than one matrix in it")
		}
		args.data = row
		return args.lists.add(b.source, at, row.cols)
	default:
		return b.found("a list of rational numbers, a size, ZZ or QQ")
	}
	return nil
}

// arrange applies a call's meaning to its list.
func (b *brackets) arrange(name span, args arguments) (layout, error) {
	shape, count := args.data, args.data.rows*args.data.cols
	b.integers = b.integers || strings.Contains(args.dtype, "int")
	switch {
	case strings.Contains(args.dtype, "complex"):
		return shape, b.errorf(name.at, "complex matrices are not supported")
	case args.lists.rows == 0 && len(args.sizes) == 2 && slices.Contains(zeroCalls, name.text):
		return layout{rows: args.sizes[0], cols: args.sizes[1]}, nil
	case args.lists.rows == 0 || name.text == "zeros" || len(args.sizes) > 2 || args.lists.rows > 1 && (name.text != "matrix" || args.sizes != nil):
		return shape, b.errorf(name.at, "%s(...) must hold one list of entries or of rows", name.text)
	case args.lists.rows > 1: // Maxima gives the rows as arguments
		return layout{rows: args.lists.rows, cols: args.lists.cols}, nil
	case len(args.sizes) > 0:
		rows, cols := args.sizes[0], count/max(args.sizes[0], 1)
		if len(args.sizes) == 2 {
			cols = args.sizes[1]
		}
		fits := rows == shape.rows && cols == shape.cols
		if shape.flat {
			fits = rows > 0 && count%rows == 0 && count/rows == cols || rows == 0 && count == 0
		}
		if !fits {
			return shape, b.errorf(name.at, "the size is given as %d x %d, but the list is %d x %d", rows, cols, shape.rows, shape.cols)
		}
		return layout{rows: rows, cols: cols, transposed: shape.transposed}, nil
	case shape.flat && count > 0 && (name.text == "Col" || strings.HasSuffix(name.text, "Matrix") && !args.ring && b.format != Sage):
		if b.place == nil && name.text == "Matrix" && count > 1 && b.format != SymPy {
			b.notef(name.at, "Matrix([...]) was read as a column, as in SymPy; name the format sage for a row")
		}
		return shape.transpose(), nil
	}
	return shape, nil
}
