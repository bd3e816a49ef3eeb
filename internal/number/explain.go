package number

import (
	"regexp"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"
)

// Quote quotes s for a message, shortened if it is long.
func Quote(s string) string {
	end := 60
	if len(s) <= end {
		return strconv.Quote(s)
	}
	for end > 0 && !utf8.RuneStart(s[end]) {
		end--
	}
	return strconv.Quote(s[:end]) + "..."
}

// Placeholder reports whether s is a word that programs print in place of a number.
func Placeholder(s string) bool {
	const longest = len("complexinfinity")
	if len(s) > longest {
		return false
	}
	switch strings.ToLower(strings.TrimLeft(strings.Map(Fold, s), "+-")) {
	case "nan", "inf", "infinity", "∞", "oo", "indeterminate", "complexinfinity", "n/a", "null", "none", "<na>",
		"#n/a", "#div/0!", "#value!", "#ref!", "#name?", "#num!", "#null!", "#spill!", "#calc!", "#error!",
		"#nv", "#wert!", "#zahl!", "#bezug!":
		return true
	}
	return s == "NA" // but Na is sodium
}

type mistake struct {
	pattern *regexp.Regexp
	advice  string
}

var mistakes = sync.OnceValue(func() []mistake {
	whole := func(pattern string) *regexp.Regexp { return regexp.MustCompile(`^[-+]?(?:` + pattern + `)$`) }
	return []mistake{
		{whole(`\.\.\.|…|⋯|⋮|⋱|<<\d+>>`), "the matrix was printed with entries left out; print or save all of it"},
		{whole(`[1-9]\d{0,2},\d{3}`), "it is ambiguous, since the comma may group thousands or mark decimals"},
		{whole(`\d{1,3}([,.'’_\pZ]\d{3})+([.,]\d*)?`), "remove the thousands separators"},
		{whole(`\d*,\d+([eE][-+]?\d+)?`), "its comma is ambiguous, since it may mark decimals or separate entries"},
		{whole(`\d*[.,]\d*\(\d+\)`), "write a repeating decimal as a fraction, and a product with *"},
		{whole(`.*/.*/.*`), "it has more than one slash"},
		{whole(`[\d.,]+\pZ?%`), "write a percentage as a decimal or a fraction"},
		{whole(`\pZ?\p{Sc}\pZ?-?[\d.,]+|[\d.,]+\pZ?\p{Sc}`), "remove the currency sign"},
		{whole(`\([\d.,]+\)|[\d.,]+-`), "write a negative number with a leading minus"},
		{whole(`\(?([\d.eE]+[-+])?[\d.eE]+\*?[ijI]\)?`), "complex numbers are not supported"},
		{whole(`[\d.]*[Oo][\d.Oo]*`), "it has the letter O, perhaps for a zero"},
		{whole(`\d[\d.]*[lI][\d.]*|[lI][\d.]+`), "it has a letter, perhaps for the digit 1"},
		{whole(`[\d./]+(\s+[-+]?[\d./]+)+`), "it has a space inside; separate all entries in the same way"},
		{whole(`\d{1,4}-(\d\d?|\pL{3})(-\d{1,4})?|\pL{3}-\d\d`), "it looks like a date, which a spreadsheet may have made of a fraction"},
	}
})

// SpellingError is a token that is not a number. Its message gives the likely cause.
type SpellingError string

// Explain returns the error for a token that is not a number.
func Explain(s string) error { return SpellingError(strings.Clone(s)) }

func (e SpellingError) Error() string {
	const longestExplained = 200
	s := string(e)
	switch {
	case s == "":
		return "an entry is empty; write 0 if it is zero"
	case Placeholder(s):
		return Quote(s) + " is not a finite number"
	case len(s) <= longestExplained:
		folded := strings.Map(Fold, s)
		for _, m := range mistakes() {
			if m.pattern.MatchString(folded) {
				return Quote(s) + " is not a number: " + m.advice
			}
		}
	}
	return Quote(s) + " is not a number"
}
