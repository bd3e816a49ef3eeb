package matio

import (
	"encoding/json"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/abaffian/abaffian/internal/number"
)

// defaultKeys are tried in turn when Options.Key is empty. They cover the command's own output.
var defaultKeys = strings.Fields("matrix x h inverse rref basis abaffian points vertices invariants det a")

// wrapperKeys are taken only for a list of rows, since a flat list may have its shape under other keys.
var wrapperKeys = strings.Fields("data values rows entries")

var jsonObject = pattern(`^\s*\{\s*"(?:[^"\\]|\\.)*"\s*:`)

// member is a key of a JSON object, and its value as text.
type member struct {
	key   string
	value span
}

// members splits the JSON object at an offset, and returns the offset after it.
func (s *source) members(at int) (members []member, end int, err error) {
	decoder := json.NewDecoder(strings.NewReader(s.text[at:]))
	offset := func() int { return at + int(decoder.InputOffset()) }
	seen := map[string]bool{}
	_, err = decoder.Token()
	for err == nil && decoder.More() {
		var key json.Token
		var value rawLength
		if key, err = decoder.Token(); err == nil {
			err = decoder.Decode(&value)
		}
		if name, ok := key.(string); ok && err == nil {
			m := member{name, span{s.text[offset()-int(value) : offset()], offset() - int(value)}}
			if seen[name] {
				return nil, 0, s.errorf(m.value.at, "the key %s is a duplicate", number.Quote(name))
			}
			seen[name], members, err = true, append(members, m), s.poll()
		}
	}
	if err == nil {
		_, err = decoder.Token()
	}
	if err != nil {
		return nil, 0, s.jsonError(at, err)
	}
	return members, offset(), nil
}

// rawLength measures a JSON value without copying it.
type rawLength int

func (n *rawLength) UnmarshalJSON(data []byte) error {
	*n = rawLength(len(data))
	return nil
}

func (s *source) jsonError(at int, err error) error {
	if errors.Is(err, s.ctx.Err()) {
		return err
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return s.errorf(at, "this JSON object is not closed, so the input may be truncated")
	}
	// Unlike the Decoder, Unmarshal knows the exact offset.
	if syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal([]byte(s.text[at:]), new(rawLength))); ok {
		at, err = at+max(int(syntax.Offset)-1, 0), syntax
		if rest := s.text[at:]; strings.HasPrefix(rest, "NaN") || strings.HasPrefix(rest, "Infinity") {
			return s.fail(at, number.Explain(rest[:len("NaN")]))
		}
		if strings.Contains(syntax.Error(), "depth") {
			return s.tooDeep(at)
		}
	}
	return s.errorf(at, "this is not valid JSON: %w", err)
}

func (r *reader) readJSON() error {
	b := &brackets{reader: r, format: JSON}
	b.skipSpace()
	if !jsonObject().MatchString(b.rest()) {
		switch inner := strings.TrimSpace(strings.TrimPrefix(b.rest(), "[")); {
		case r.opts.Key != "":
			return r.errorf(b.at, "there is no key %s, since this is not a JSON object", number.Quote(r.opts.Key))
		case jsonObject().MatchString(inner):
			return r.errorf(b.at, "this is a list of records; give a list of rows, such as [[1, 2], [3, 4]]")
		}
		return b.read(b.at, b.whole)
	}
	members, end, err := r.members(b.at)
	if err != nil {
		return err
	}
	if extra := r.firstLine(end); extra.text != "" {
		return r.errorf(extra.at, "%s follows the JSON object", number.Quote(extra.text))
	}
	chosen, err := r.pickMember(members)
	if err != nil {
		return err
	}
	return b.readMember(chosen.value, members)
}

func (b *brackets) readMember(value span, siblings []member) error {
	switch value.text[0] {
	case '{':
		return b.readNamedEntries(value)
	case '[':
		return b.read(value.at, func() (layout, error) {
			shape, err := b.list()
			if err != nil || !shape.flat || shape.cols > 0 {
				return shape, err
			}
			shape = layout{}
			if i := slices.IndexFunc(siblings, func(m member) bool { return m.key == "columns" && allDigits(m.value.text) }); i >= 0 {
				shape.cols, err = b.size(siblings[i].value, "columns")
			}
			return shape, err
		})
	}
	if err := b.allocate(value.at, 1, 1); err != nil {
		return err
	}
	return b.setEntry(0, value)
}

// readNamedEntries reads {"x": "1/2", "y": "3"} as one row with a header.
func (b *brackets) readNamedEntries(object span) error {
	members, _, err := b.members(object.at)
	if err == nil {
		err = b.allocate(object.at, min(len(members), 1), len(members))
	}
	for j := 0; err == nil && j < len(members); j++ {
		b.header = append(b.header, members[j].key)
		err = b.setEntry(j, members[j].value)
	}
	if err == nil && len(members) > 0 {
		b.notef(object.at, "the entries were taken in the order of their names: %s", listNames(b.header))
	}
	return err
}

func (r *reader) pickMember(members []member) (member, error) {
	var keys, lists []string
	for _, m := range members {
		if m.key == r.opts.Key && m.key != "" {
			return m, nil
		}
		if keys = append(keys, m.key); m.value.text[0] == '[' {
			lists = append(lists, m.key)
		}
	}
	if r.opts.Key != "" {
		return member{}, r.errorf(nowhere, "there is no key %s; the keys are %s", number.Quote(r.opts.Key), listNames(keys))
	}
	if len(members) > 1 && !slices.ContainsFunc(members, func(m member) bool { return m.value.text[0] != '{' }) {
		return member{}, r.errorf(members[0].value.at, "the objects %s may be a table's columns or its rows; "+
			"give a list of rows, as pandas does with orient=\"values\", or name one key", listNames(keys))
	}
	chosen := -1
	for _, key := range slices.Concat(defaultKeys, wrapperKeys) {
		chosen = slices.IndexFunc(members, func(m member) bool {
			return strings.EqualFold(m.key, key) && (isListOfLists(m.value) || slices.Contains(defaultKeys, key))
		})
		if chosen >= 0 {
			break
		}
	}
	if chosen < 0 && len(lists) == 1 && lists[0] != "certificate" {
		if chosen = slices.Index(keys, lists[0]); len(members) > 1 && !isListOfLists(members[chosen].value) {
			chosen = -1
		}
	}
	if chosen < 0 {
		return member{}, r.errorf(nowhere, "no key is known to hold the matrix; name one of %s", listNames(keys))
	}
	if others := rivals(members, members[chosen]); len(others) > 0 {
		r.notef(members[chosen].value.at, "read the key %s and skipped %s", number.Quote(keys[chosen]), listNames(others))
	}
	return members[chosen], nil
}

// rivals returns the other keys that could hold data: those of lists, and those whose values are of the chosen one's kind.
func rivals(members []member, chosen member) (keys []string) {
	isNumber := func(m member) bool { return number.Valid(strings.Trim(m.value.text, `"`)) }
	scalar := chosen.key != "det" && isNumber(chosen) // a determinant stands alone
	for _, m := range members {
		if first := m.value.text[0]; m.key != chosen.key && (first == '[' || first == '{' && chosen.value.text[0] == '{' || scalar && isNumber(m)) {
			keys = append(keys, m.key)
		}
	}
	return keys
}

// systemKeys finds the keys A and b of a JSON object, in either case.
func (s *source) systemKeys() (a, b string, ok bool) {
	at := s.firstLine(0).at
	if !jsonObject().MatchString(s.text[at:]) {
		return "", "", false
	}
	members, _, _ := s.members(at) // the reader reports any error
	for _, m := range members {
		switch strings.ToLower(m.key) {
		case "a":
			a = m.key
		case "b":
			b = m.key
		}
	}
	return a, b, a != "" && b != ""
}

func isListOfLists(value span) bool {
	return value.text[0] == '[' && strings.HasPrefix(value.from(1).trimLeft().text, "[")
}

// unescapeJSON undoes escapes such as \/ and \u2212, and leaves faulty ones to be refused.
func unescapeJSON(text string) string {
	if strings.Contains(text, `\`) {
		var plain string
		if json.Unmarshal([]byte(`"`+text+`"`), &plain) == nil {
			return plain
		}
	}
	return text
}

// writeJSON writes numbers as strings, as the command does, so that no reader rounds them.
func (w *writer) writeJSON() {
	if w.rows == 0 && w.cols > 0 {
		w.printf("{\"matrix\": [], \"columns\": %d}\n", w.cols)
		return
	}
	w.writeNested("[", "[", "]", "]\n", func(i, j int) string { return `"` + w.entry(i, j) + `"` })
}
