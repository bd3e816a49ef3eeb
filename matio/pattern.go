package matio

import (
	"regexp"
	"sync"
)

// pattern compiles an expression when it is first needed. Compiling them all
// would add milliseconds to the start of every program that imports this package.
func pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}
