package matio

import (
	"strings"

	"github.com/abaffian/abaffian/internal/number"
)

var (
	latexBegin = pattern(`\\begin\{((?:[pbBvV]|small)?matrix|array|tabular)\}|\\[pb]?matrix ?\{`)
	// latexFrame is all that may stand around the matrix, so that a factor or a transpose is not lost.
	latexFrame   = pattern(`^(?:\s|%.*|\$|\\[][()]|\\(?:left|right)(?:[][().|]|\\[{}|])|\\(?:begin|end)\{(?:equation|displaymath)\*?\}|[\pL_\d{}\\]+\s*=)*[.,]?\s*$`)
	latexColumns = pattern(`^\s*\{(?:[^{}]|\{[^{}]*\})*\}`)
	latexRowEnd  = pattern(`^(?:\\\\(?:\[[\d.]+[a-z]{2}\])?|\\cr\b)`)
	latexPadding = pattern(`%.*|\$|\\(?:hline|toprule|midrule|bottomrule|displaystyle|phantom\{-\})`)
	latexFrac    = pattern(`^([-+]?)\s*\\[dt]?frac\s*(?:\{\s*([-+]?)\s*([\d.]+)\s*\}|(\d))\s*(?:\{\s*(-?[\d.]+)\s*\}|(\d))$`)
	latexPower   = pattern(`^([-+]?[\d.]+)\s*\\(?:times|cdot)\s*10\^(?:\{\s*([-+]?\d+)\s*\}|(\d))$`)
	latexName    = pattern(`(?s)^\\text\{(.*)\}$`)
)

// latexSpecials pairs each special character with its spelling as text.
var latexSpecials = []string{
	`\`, `\textbackslash{}`, `^`, `\textasciicircum{}`, `~`, `\textasciitilde{}`, `<`, `\textless{}`, `>`, `\textgreater{}`, `|`, `\textbar{}`,
	`{`, `\{`, `}`, `\}`, `$`, `\$`, `&`, `\&`, `#`, `\#`, `%`, `\%`, `_`, `\_`,
}

func (s *source) looksLikeLaTeX() bool {
	seen := 0
	for line := range s.lines(0) {
		if head := line.text[:min(len(line.text), sampleBytes)]; strings.Contains(head, `\`) && !strings.Contains(head, `"`) && latexBegin().MatchString(head) {
			return true
		}
		if seen++; seen > sampleRows {
			break
		}
	}
	return false
}

// latexBody returns what stands between a matrix's \begin and \end.
func (s *source) latexBody() (span, error) {
	from := s.firstLine(0).at
	begin := latexBegin().FindStringSubmatchIndex(s.text[from:])
	if begin == nil {
		return span{}, s.errorf(nowhere, `there is no LaTeX matrix here, such as \begin{bmatrix} ... \end{bmatrix}`)
	}
	body := span{s.text[from+begin[1]:], from + begin[1]}
	closer, end := "}", strings.LastIndex(body.text, "}")
	if begin[2] >= 0 {
		name := s.text[from+begin[2] : from+begin[3]]
		if !strings.HasSuffix(name, "matrix") {
			body = body.from(len(latexColumns().FindString(body.text)))
		}
		closer = `\end{` + name + "}"
		end = strings.Index(body.text, closer)
	}
	if end < 0 {
		return span{}, s.errorf(from+begin[0], "this matrix is not closed by %s, so the input may be truncated", closer)
	}
	for _, around := range []span{{s.text[from : from+begin[0]], from}, body.from(end + len(closer))} {
		if around = around.trim(); !latexFrame().MatchString(around.text) {
			return span{}, s.errorf(around.at, "%s stands beside the matrix; give the matrix alone", number.Quote(around.text))
		}
	}
	return body.upTo(end), nil
}

// eachLaTeXCell visits the cells of a body, without rules and comments.
func (s *source) eachLaTeXCell(body span, visit func(i, j int, c span) error) (rowCount, error) {
	var rows rowCount
	start, rowStart, j := 0, 0, 0
	for at := 0; at <= len(body.text); at++ {
		rest, mark := body.text[at:], ""
		switch {
		case rest == "":
		case rest[0] == '&':
			mark = "&"
		case rest[0] == '%':
			at += min(len(s.lineAt(body.at+at).text), len(rest)) - 1
			continue
		case rest[0] != '\\':
			continue
		default:
			if mark = latexRowEnd().FindString(rest); mark == "" {
				at += min(1, len(rest)-1)
				continue
			}
		}
		c := body.upTo(at).from(start).trim()
		if strings.ContainsAny(c.text, `%$\`) && !latexName().MatchString(c.text) && !strings.Contains(c.text, `\%`) {
			c.text = strings.TrimSpace(latexPadding().ReplaceAllString(c.text, ""))
		}
		if j == 0 {
			rowStart = c.at
		}
		var err error
		if mark == "&" || j > 0 || c.text != "" {
			err = visit(rows.rows, j, c)
			if j++; mark != "&" && err == nil {
				j, err = 0, rows.add(s, rowStart, j)
			}
		}
		if err != nil {
			return rows, err
		}
		start = at + len(mark)
		at += max(len(mark)-1, 0)
	}
	return rows, nil
}

func (r *reader) readLaTeX() error {
	body, err := r.latexBody()
	if err != nil {
		return err
	}
	// A header is a first row of \text cells, and labels are a first column of them.
	header, labels, corner := true, true, false
	shape, err := r.eachLaTeXCell(body, func(i, j int, c span) error {
		named := strings.HasPrefix(c.text, `\text{`) && latexName().MatchString(c.text)
		corner = corner || i+j == 0 && c.text == ""
		if i+j > 0 || !corner {
			header, labels = header && (i > 0 || named), labels && (j > 0 || named)
		}
		return r.poll()
	})
	if err != nil {
		return err
	}
	if rows, cols, ok := r.markedEmpty(); ok && shape.rows == 0 {
		return r.allocate(0, rows, cols)
	}
	top, left := btoi(header && shape.rows > 1), btoi(labels && shape.cols > 1)
	if err := r.allocate(body.at, shape.rows-top, shape.cols-left); err != nil {
		return err
	}
	_, err = r.eachLaTeXCell(body, func(i, j int, c span) error {
		switch {
		case i < top && j < left:
		case i < top:
			r.header = append(r.header, fromLaTeXName(c.text))
		case j < left:
			r.labels = append(r.labels, fromLaTeXName(c.text))
		default:
			return r.set(i-top, j-left, span{fromLaTeXNumber(c.text), c.at})
		}
		return nil
	})
	if r.header != nil {
		r.notef(body.at, "skipped the header %s", listNames(r.header))
	}
	if r.labels != nil {
		r.notef(body.at, "skipped the row labels %s", listNames(r.labels))
	}
	return err
}

func fromLaTeXNumber(text string) string {
	if number.Valid(text) {
		return text
	}
	if m := latexFrac().FindStringSubmatch(text); m != nil {
		sign := ""
		if (m[1] == "-") != (m[2] == "-") {
			sign = "-"
		}
		return sign + m[3] + m[4] + "/" + m[5] + m[6]
	}
	if m := latexPower().FindStringSubmatch(text); m != nil {
		return m[1] + "e" + m[2] + m[3]
	}
	if strings.Contains(text, "dots") {
		return "..."
	}
	if size, ok := strings.CutPrefix(text, "- "); ok {
		return "-" + size
	}
	return strings.Replace(text, " E", "E", 1) // PARI prints 1.5 E-30
}

var toLaTeXText, fromLaTeXText = func() (to, from *strings.Replacer) {
	var reversed []string
	for i := 0; i < len(latexSpecials); i += 2 {
		reversed = append(reversed, latexSpecials[i+1], latexSpecials[i])
	}
	return strings.NewReplacer(latexSpecials...), strings.NewReplacer(reversed...)
}()

func fromLaTeXName(text string) string {
	return strings.Clone(fromLaTeXText.Replace(latexName().ReplaceAllString(text, "$1")))
}

func toLaTeXName(name string) string { return `\text{` + toLaTeXText.Replace(plainName(name)) + "}" }

func toLaTeXNumber(text string) string {
	if top, bottom, divided := strings.Cut(text, "/"); divided {
		size := strings.TrimPrefix(top, "-")
		return top[:len(top)-len(size)] + `\frac{` + size + "}{" + bottom + "}"
	}
	if mantissa, exponent, found := strings.Cut(strings.ToLower(text), "e"); found {
		return mantissa + ` \times 10^{` + strings.TrimPrefix(exponent, "+") + "}"
	}
	return text
}

// writeLaTeX writes a bmatrix, or an array if there are names or more columns than a bmatrix takes.
func (w *writer) writeLaTeX() {
	const mostMatrixColumns = 10
	if w.isEmpty() {
		w.printf("%% "+emptyMarker+"\n\\begin{bmatrix}\n\\end{bmatrix}\n", w.rows, w.cols)
		return
	}
	columns := strings.Repeat("l", btoi(w.labels != nil)) + strings.Repeat("r", w.cols)
	begin, end := `\begin{bmatrix}`, `\end{bmatrix}`
	if w.header != nil || w.labels != nil {
		begin, end = `\begin{array}{`+columns+"}", `\end{array}`
	} else if w.cols > mostMatrixColumns {
		begin, end = `\left[\begin{array}{`+columns+"}", `\end{array}\right]`
	}
	w.print(begin, "\n")
	for j, name := range w.header {
		if j > 0 || w.labels != nil {
			w.print(" & ")
		}
		if w.print(toLaTeXName(name)); j == w.cols-1 {
			w.print(` \\`, "\n")
		}
	}
	w.writeRows("", " & ", "", ` \\`+"\n", func(i, j int) string {
		if j == 0 && w.labels != nil {
			return toLaTeXName(w.labels[i]) + " & " + toLaTeXNumber(w.entry(i, j))
		}
		return toLaTeXNumber(w.entry(i, j))
	})
	w.print("\n", end, "\n")
}
