package report

import (
	"slices"
	"strconv"
	"strings"
)

// Numbered returns the names prefix1, ..., prefixN.
func Numbered(prefix string, n int) []string {
	names := make([]string, n)
	for i := range names {
		names[i] = prefix + strconv.Itoa(i+1)
	}
	return names
}

// Unknowns returns the user's names, or x1, ..., xn if there are none.
func Unknowns(names []string, n int) []string {
	if names == nil {
		return Numbered("x", n)
	}
	return names
}

// Parameters returns t1, ..., tn, with another letter if one of those is taken.
func Parameters(n int, taken []string) []string {
	used := map[string]bool{}
	for _, name := range taken {
		used[name] = true
	}
	for length := 1; ; length++ {
		for _, letter := range "tsuvw" {
			names := Numbered(strings.Repeat(string(letter), length), n)
			if !slices.ContainsFunc(names, func(name string) bool { return used[name] }) {
				return names
			}
		}
	}
}

// Span returns "t1", "t1, t2" or "t1, ..., t9".
func Span(names []string) string {
	const listed = 4
	if len(names) > listed {
		names = []string{names[0], "...", names[len(names)-1]}
	}
	return strings.Join(names, ", ")
}

// sum builds a linear expression, without its zero terms and its factors of 1.
type sum struct {
	text  strings.Builder
	times string // what stands between a coefficient and its name
}

// add appends a term. The constant one has no name.
func (s *sum) add(coefficient, name string) {
	size, negative := strings.CutPrefix(coefficient, "-")
	switch {
	case size == "0":
		return
	case s.text.Len() > 0 && negative:
		s.text.WriteString(" - ")
	case s.text.Len() > 0:
		s.text.WriteString(" + ")
	case negative:
		s.text.WriteString("-")
	}
	switch {
	case name == "":
		s.text.WriteString(size)
	case size == "1":
	case strings.Contains(size, "/"):
		s.text.WriteString("(" + size + ")" + s.times)
	default:
		s.text.WriteString(size + s.times)
	}
	s.text.WriteString(Printable(name))
}

func (s *sum) String() string {
	if s.text.Len() == 0 {
		return "0"
	}
	return s.text.String()
}

func (p *Page) linear(coefficients Grid, names []string, times string) string {
	s := sum{times: times}
	for k, text := range p.spelled(coefficients) {
		s.add(text, names[k])
	}
	return s.String()
}

// Expression returns a vector of coefficients as "2 x - (1/3) y".
func (p *Page) Expression(coefficients Grid, names []string) string {
	return p.linear(coefficients, names, " ")
}

// Combination returns a certificate as "2 * equation 1 - equation 2", for the noun "equation".
func (p *Page) Combination(y Grid, noun string) string {
	return p.NamedCombination(y, Numbered(noun+" ", y.rows))
}

// NamedCombination returns a certificate as "2 * supply - demand".
func (p *Page) NamedCombination(y Grid, names []string) string {
	return p.linear(y.Exact(), names, " * ")
}

// Formulas writes a line "x = 1 + 5 t1" for each name: the entry of the vector
// x, plus the column of basis with a parameter for each of its rows.
func (p *Page) Formulas(names []string, x, basis Grid, parameters []string) {
	nameWidth := 0
	for _, name := range names {
		nameWidth = max(nameWidth, width(Printable(name)))
	}
	terms := Grid{rows: len(names), cols: 1 + basis.rows, exact: x.exact, at: func(i, j int) any {
		if j == 0 {
			return x.at(i, 0)
		}
		return basis.at(j-1, i)
	}}
	factors := append([]string{""}, parameters...)
	s := sum{times: " "}
	for k, text := range p.spelled(terms) {
		i, j := k/terms.cols, k%terms.cols
		if s.add(text, factors[j]); j == terms.cols-1 {
			name := Printable(names[i])
			p.print(p.indent, name, padding(name, nameWidth), " = ", s.String(), "\n")
			s.text.Reset()
		}
	}
}
