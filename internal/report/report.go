// Package report holds the answer of a command, and writes it as JSON or for a person.
//
// A report refers to the numbers themselves. They are spelled a batch at a time
// as they are written, so a large answer never exists as text in memory.
package report

import (
	"iter"
	"slices"
)

// Report is the answer of a command.
type Report struct {
	// Fields are the members of the JSON object, in order.
	Fields Object
	// Main is the key of the field that a matrix file holds. It may be empty.
	Main string
	// Negative marks a proved "no".
	Negative bool
	// Text writes the answer for a person. If it is nil, the fields are listed.
	Text func(*Page)
	// Hints are advice for standard error, after the answer.
	Hints []string
}

// Of returns a report whose first field is its main one.
func Of(key string, value Value) *Report {
	return (&Report{Main: key}).Add(key, value)
}

// Refusal returns a negative answer with the given status.
func Refusal(status string) *Report {
	return (&Report{Negative: true}).Add("status", Word(status))
}

// Add appends a field, and returns r.
func (r *Report) Add(key string, value Value) *Report {
	r.Fields = append(r.Fields, Field{key, value})
	return r
}

// Value is what a field holds.
type Value interface {
	writeJSON(p *Page)
	writeText(p *Page, label string)
}

// Field is a member of an [Object].
type Field struct {
	Key   string
	Value Value
}

// The values other than a [Grid].
type (
	// Word is a string, such as a status.
	Word string
	// Words is a list of strings, such as names.
	Words []string
	// Count is a whole number that is not one of the problem's, such as a rank.
	Count int64
	// Seconds is a duration.
	Seconds float64
	// Flag is true or false.
	Flag bool
	// Indices count from 0, and are written counting from 1.
	Indices []int
	// Object keeps its members in order.
	Object []Field
	// List makes its values as they are written. An error ends the writing.
	List iter.Seq2[Value, error]
)

// ListOf returns the list of value(x) for each x.
func ListOf[T any](items []T, value func(T) Value) List {
	return func(yield func(Value, error) bool) {
		for _, x := range items {
			if !yield(value(x), nil) {
				return
			}
		}
	}
}

// Grid returns the numbers under a key, if there are any.
func (o Object) Grid(key string) (Grid, bool) {
	for _, f := range o {
		if f.Key != key {
			continue
		}
		switch v := f.Value.(type) {
		case Grid:
			return v, true
		case Count:
			return Number(v.String()).Exact(), true
		case Indices:
			return Vector(v.words()).Exact(), true
		}
	}
	return Grid{}, false
}

// Without returns the members other than the one with the given key.
func (o Object) Without(key string) Object {
	return slices.DeleteFunc(slices.Clone(o), func(f Field) bool { return f.Key == key })
}
