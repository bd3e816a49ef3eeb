package matio

// After a value, % and // start a comment in some notations and are operators in
// others. They count as a comment only when what follows them reads as words.

import (
	"strings"

	"github.com/abaffian/abaffian/internal/number"
)

var (
	prose = pattern(`^(?:$|\pL[\pL\d'’-]*(?:[:.]? +\(?[\pL\d]|, +\pL)|\d[\pL\d.]* +\pL|[1-9]\d*[x×]\d|[^#[(\\]*(?:\pL{2} +\pL{2}|=))`)
	// displayForm matches what changes only how Mathematica shows a matrix.
	displayForm = pattern(`^(?:(?:Matrix|Table|Traditional|Standard|Input|Output)Form|Grid)[ ;]*(?:\(\*.*\*\))?$`)
	loneWord    = pattern(`^\pL{3}[\pL\d]*[.!]?$`)
)

func (b *brackets) commentLength(rest string) int {
	switch {
	case strings.HasPrefix(rest, "\\\n"):
		return 2
	case strings.HasPrefix(rest, "/*"):
		return blockCommentLength(rest, "*/")
	case rest[0] == '%' && b.depth == 0 && historyLabel().MatchString(rest):
		return 0
	}
	const longestPlaceholder = 16
	head, _, _ := strings.Cut(rest[:min(len(rest), longestPlaceholder)], "]")
	before := strings.TrimRight(b.text[:b.at], " \t")
	afterEntry := before != "" && isDigit(before[len(before)-1])
	if !isComment(head) || afterEntry && rest[0] != '#' && !startsComment(b.text, b.at) {
		return 0 // #N/A, 5 % and 7 // 2 are faulty entries
	}
	line := b.lineAt(b.at)
	if afterValue := before != "" && !isOneOf(before[len(before)-1], "\n,;[{(=:>?"); afterValue && b.mayOperate(line) {
		return 0
	}
	return len(line.text)
}

// mayOperate reports whether what looks like a comment may act on the value before it.
func (b *brackets) mayOperate(comment span) bool {
	mark := comment.text[0]
	if mark != '/' && (mark != '%' || b.format == MATLAB) {
		return false
	}
	text := strings.TrimSpace(strings.TrimLeft(comment.upTo(min(len(comment.text), sampleBytes)).text, string(mark)))
	switch {
	case prose().MatchString(text), mark == '/' && displayForm().MatchString(text):
		return false
	case !loneWord().MatchString(text), mark == '/' && 'A' <= text[0] && text[0] <= 'Z': // as Mathematica's functions start
		return true
	case b.depth == 0 && b.place == nil && !b.notedComment:
		b.notedComment = true
		b.notef(comment.at, "skipped %s as a comment, not as an operation", number.Quote(comment.trim().text))
	}
	return false
}

// blockCommentLength lets a comment that is not closed run to the end.
func blockCommentLength(rest, closer string) int {
	_, after, _ := strings.Cut(rest[len("/*"):], closer)
	return len(rest) - len(after)
}

// refuseOperator explains a % or // that comes next and was not skipped as a comment.
func (b *brackets) refuseOperator() error {
	if rest := b.rest(); b.peek() != '%' && !strings.HasPrefix(rest, "//") || historyLabel().MatchString(rest) {
		return nil
	}
	return b.errorf(b.at, "%s is ambiguous: it may be an operation or a comment; give the result, or start a comment with #",
		number.Quote(b.lineAt(b.at).trim().text))
}
