package matio

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/abaffian/abaffian/internal/number"
)

// token is a piece of an expression. Its symbol is the ASCII form of an
// operator, or one of the classes below.
type token struct {
	span
	symbol   rune
	relation Relation
}

const (
	endToken rune = -1 - iota
	numberToken
	nameToken
	relationToken
	unequalToken
	superscriptToken
)

var relationSpellings = []struct {
	text     string
	relation Relation
}{
	{"<=", LessEqual}, {"=<", LessEqual}, {">=", GreaterEqual}, {"=>", GreaterEqual}, {"==", Equal},
	{"≤", LessEqual}, {"⩽", LessEqual}, {"≦", LessEqual}, {"≥", GreaterEqual}, {"⩾", GreaterEqual}, {"≧", GreaterEqual},
	{`\leq`, LessEqual}, {`\le`, LessEqual}, {`\geq`, GreaterEqual}, {`\ge`, GreaterEqual},
	{"=", Equal}, {"＝", Equal}, {"<", Less}, {">", Greater},
}

var operatorSpellings = []struct {
	text   string
	symbol rune
}{
	{"**", '^'}, {"×", '*'}, {"·", '*'}, {"⋅", '*'}, {"∙", '*'}, {"∗", '*'}, {`\cdot`, '*'}, {`\times`, '*'}, {"÷", '/'},
	{"&&", ';'}, {"∧", ';'}, {"!=", unequalToken}, {"<>", unequalToken}, {"~=", unequalToken}, {"≠", unequalToken},
}

var (
	subscript   = pattern(`^(\[\d+(, ?\d+)*\])+|^\{[\pL\d,]+\}`)
	hexFloat    = pattern(`^0[xX][[:xdigit:]]+\.[[:xdigit:]]*[pP][-+]?\d+`)
	superscript = pattern(`^[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+`)
)

// lex returns the token at an offset of text, after any spaces and comment.
func lex(text string, at int) token {
	for at < len(text) && isSpace(text[at]) && text[at] != '\n' {
		at++
	}
	rest := span{text[at:], at}
	if strings.HasPrefix(rest.text, "#") ||
		(strings.HasPrefix(rest.text, "//") || strings.HasPrefix(rest.text, "%")) && startsComment(text, at) {
		if end := strings.IndexByte(rest.text, '\n'); end >= 0 {
			return lex(text, at+end)
		}
		rest = rest.from(len(rest.text))
	}
	r, size := utf8.DecodeRuneInString(rest.text)
	switch folded := number.Fold(r); {
	case size == 0:
		return token{span: rest, symbol: endToken}
	case '0' <= folded && folded <= '9', r == '.' && len(rest.text) > 1 && isDigit(rest.text[1]):
		return token{span: rest.upTo(numberLength(rest.text)), symbol: numberToken}
	case unicode.IsLetter(r) || r == '_':
		name := rest.upTo(nameLength(rest.text))
		if name.text == "and" {
			return token{span: name, symbol: ';'}
		}
		return token{span: name, symbol: nameToken}
	case strings.ContainsRune("+-/()\n", r):
		return token{span: rest.upTo(size), symbol: r}
	}
	for _, s := range operatorSpellings {
		if strings.HasPrefix(rest.text, s.text) {
			return token{span: rest.upTo(len(s.text)), symbol: s.symbol}
		}
	}
	for _, s := range relationSpellings {
		if strings.HasPrefix(rest.text, s.text) && !strings.HasPrefix(rest.text, `\left`) {
			return token{rest.upTo(len(s.text)), relationToken, s.relation}
		}
	}
	if raised := superscript().FindString(rest.text); raised != "" {
		return token{span: rest.upTo(len(raised)), symbol: superscriptToken}
	}
	return token{span: rest.upTo(size), symbol: number.Fold(r)}
}

// startsComment tells a comment from the operators in 5 % x and x // 2, which are
// refused: it starts its line, or has a space and a word of some length after it.
func startsComment(text string, at int) bool {
	if before := strings.TrimRight(text[:at], " \t"); before == "" || before[len(before)-1] == '\n' {
		return true
	}
	after := strings.TrimLeft(text[at:], "%/")
	return isSpace(text[at-1]) && strings.HasPrefix(after, " ") && nameLength(after[1:]) > 2 && !isDigit(after[1])
}

func numberLength(text string) int {
	if len(text) > 2 && text[1]|' ' == 'x' {
		if hex := hexFloat().FindString(text); hex != "" {
			return len(hex)
		}
	}
	rest := strings.TrimLeftFunc(text, func(r rune) bool { r = number.Fold(r); return '0' <= r && r <= '9' || r == '.' })
	for _, mark := range [...]string{"e", "E", "d", "D", "*^"} {
		exponent, found := strings.CutPrefix(rest, mark)
		if !found {
			continue
		}
		if r, size := utf8.DecodeRuneInString(exponent); number.Fold(r) == '-' || r == '+' {
			exponent = exponent[size:]
		}
		after := strings.TrimLeft(exponent, "0123456789")
		// After a whole number, d is a variable: 3d1 and 2d+1 are never Fortran.
		if len(after) < len(exponent) && (!strings.EqualFold(mark, "d") || strings.Contains(text[:len(text)-len(rest)], ".")) {
			rest = after
		}
		break
	}
	return len(text) - len(rest)
}

func nameLength(text string) int {
	rest := strings.TrimLeftFunc(text, func(r rune) bool {
		return unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r) || r == '_' || '₀' <= r && r <= '₉'
	})
	name := text[:len(text)-len(rest)]
	if strings.HasPrefix(rest, "[") || strings.HasPrefix(rest, "{") && strings.HasSuffix(name, "_") {
		rest = rest[len(subscript().FindString(rest)):]
	}
	return len(text) - len(strings.TrimLeft(rest, "'′"))
}
