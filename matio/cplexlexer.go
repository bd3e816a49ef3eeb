package matio

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/abaffian/abaffian/internal/number"
)

type cplexKind int

const (
	cplexEnd cplexKind = iota
	cplexName
	cplexNumber
	cplexSign
	cplexRelation
	cplexSymbol
)

type cplexToken struct {
	span
	kind       cplexKind
	startsLine bool
	negative   bool     // of a sign
	relation   Relation // < and > mean <= and >=
}

var cplexRelations = []struct {
	text     string
	relation Relation
}{
	{"<=", LessEqual}, {"=<", LessEqual}, {"<", LessEqual}, {"≤", LessEqual},
	{">=", GreaterEqual}, {"=>", GreaterEqual}, {">", GreaterEqual}, {"≥", GreaterEqual},
	{"==", Equal}, {"=", Equal},
}

// lexCPLEX returns the first token from an offset on.
func lexCPLEX(text string, at int) cplexToken {
	t := cplexToken{startsLine: at == 0}
	for ; at < len(text) && (isSpace(text[at]) || text[at] == '\\'); at++ {
		if text[at] == '\\' {
			end := strings.IndexByte(text[at:], '\n')
			if end < 0 {
				end = len(text) - at - 1
			}
			at += end
		}
		t.startsLine = t.startsLine || text[at] == '\n'
	}
	rest, size := text[at:], 0
	first, width := utf8.DecodeRuneInString(rest)
	switch first = number.Fold(first); {
	case rest == "":
		t.startsLine = true
	case strings.HasPrefix(rest, "->"):
		t.kind, size = cplexSymbol, len("->")
	case first == '+' || first == '-':
		t.kind, t.negative, size = cplexSign, first == '-', width
	case decimalLength(rest) > 0:
		if t.kind, size = cplexNumber, decimalLength(rest); strings.HasPrefix(rest[size:], "/") && decimalLength(rest[size+1:]) > 0 {
			size += 1 + decimalLength(rest[size+1:])
		}
	case isCPLEXNameRune(first) && !unicode.IsDigit(first) && !strings.ContainsRune(".,;/[]", first):
		if t.kind, size = cplexName, strings.IndexFunc(rest, func(r rune) bool { return !isCPLEXNameRune(number.Fold(r)) }); size < 0 {
			size = len(rest)
		}
	default:
		t.kind, size = cplexSymbol, width
		for _, r := range cplexRelations {
			if strings.HasPrefix(rest, r.text) {
				t.kind, t.relation, size = cplexRelation, r.relation, len(r.text)
				break
			}
		}
	}
	t.span = span{rest[:size], at}
	return t
}

// isCPLEXNameRune admits CPLEX's characters, the brackets that Gurobi writes, and the letters of any script.
func isCPLEXNameRune(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("!\"#$%&()/,.;?@_`'{}|~[]∞", r) || unicode.IsMark(r)
}

// decimalLength returns the length of the unsigned decimal that text starts with, or 0.
func decimalLength(text string) int {
	digitsFrom := func(i int) int {
		for i < len(text) && isDigit(text[i]) {
			i++
		}
		return i
	}
	end := digitsFrom(0)
	if end < len(text) && text[end] == '.' && digitsFrom(end+1) > 1 {
		end = digitsFrom(end + 1)
	}
	if end == 0 || end+1 >= len(text) || text[end]|' ' != 'e' {
		return end
	}
	exponent := end + 1
	if text[exponent] == '+' || text[exponent] == '-' {
		exponent++
	}
	if digitsFrom(exponent) > exponent {
		return digitsFrom(exponent)
	}
	return end
}

type cplexSection int

const (
	cplexNoSection cplexSection = iota
	cplexConstraints
	cplexBounds
	cplexIntegers
	cplexBinaries
	cplexNonlinear
	cplexLast
)

// cplexHeading returns the section that a token opens, and the offset after its
// heading. A keyword opens none if it is used as a name.
func cplexHeading(text string, t cplexToken) (cplexSection, int) {
	if t.kind != cplexName || !t.startsLine {
		return cplexNoSection, 0
	}
	section, next, end := cplexNoSection, lexCPLEX(text, t.end()), t.end()
	word, second := strings.ToLower(t.text), strings.ToLower(next.text)
	switch word {
	case "subject", "such", "lazy":
		if next.startsLine || second != map[string]string{"subject": "to", "such": "that", "lazy": "constraints"}[word] {
			return cplexNoSection, 0
		}
		if colon := lexCPLEX(text, next.end()); colon.text == ":" {
			return cplexConstraints, colon.end()
		}
		return cplexConstraints, next.end()
	case "st", "s.t.", "st.", "s.t":
		section = cplexConstraints
	case "bounds", "bound":
		section = cplexBounds
	case "general", "generals", "gen", "integer", "integers":
		section = cplexIntegers
	case "binary", "binaries", "bin":
		section = cplexBinaries
	case "semi", "semis", "sos":
		if section = cplexNonlinear; strings.HasPrefix(strings.ToLower(text[end:min(len(text), end+len("-continuous"))]), "-continuous") {
			return section, end + len("-continuous")
		}
	case "end":
		section = cplexLast
	}
	if next.startsLine || next.kind == cplexName && second != "free" || next.kind == cplexNumber || next.kind == cplexSign && section == cplexConstraints {
		return section, end
	}
	return cplexNoSection, 0
}
