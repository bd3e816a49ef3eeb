package textin

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Decode returns data as UTF-8 whose lines end in "\n" and whose spaces are
// ASCII, with the same lines as before. A byte-order mark decides the encoding;
// then codePage does, if given. Otherwise bytes that are not UTF-8 are taken
// as Windows-1252, and guessed is true.
func Decode(data, codePage string) (text string, guessed bool, err error) {
	if err := refuseBinary(data); err != nil {
		return "", false, err
	}
	from, err := encodingOf(data, codePage)
	if err != nil {
		return "", false, err
	}
	if text = data; from != nil {
		if text, err = from.NewDecoder().String(data); err != nil {
			return "", false, fmt.Errorf("the text cannot be decoded: %w", err)
		}
	}
	if !isASCII(text) {
		text, guessed = tidyUnicode(text)
	}
	if strings.Contains(text, "\r") {
		text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	}
	if strings.Contains(text, "\x1b[") {
		text = colours.ReplaceAllString(text, "")
	}
	if at := strings.IndexByte(text, 0); at >= 0 {
		line, _ := Position(text, at)
		return "", false, fmt.Errorf("the input is not text: line %d has a NUL byte", line)
	}
	return unfence(strings.TrimSuffix(text, "\x1a")), guessed, nil
}

var colours = regexp.MustCompile("\x1b\\[[0-9;]*m")

// Position returns the line and the column of an offset, both counted from 1.
func Position(text string, offset int) (line, column int) {
	before := text[:min(offset, len(text))]
	return 1 + strings.Count(before, "\n"), 1 + utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:])
}

func refuseBinary(data string) error {
	for _, kind := range []struct{ magic, advice string }{
		{"PK\x03\x04", "a zip archive (.xlsx, .ods or .npz); save the sheet as CSV, or the array as .npy"},
		{"\xd0\xcf\x11\xe0", "an Excel workbook; save the sheet as CSV"},
		{"MATLAB 5.0 MAT-file", "a binary MATLAB file; use writematrix, or save -ascii -double"},
		{"MATLAB 7.3 MAT-file", "a binary MATLAB file; use writematrix, or save -ascii -double"},
		{"\x89HDF", "an HDF5 file; save the array as .npy or CSV"},
		{"BZh91AY", "packed with bzip2; unpack it, or use gzip"},
		{"\xfd7zXZ", "packed with xz; unpack it, or use gzip"},
		{"\x28\xb5\x2f\xfd", "packed with zstd; unpack it, or use gzip"},
		{"\x1f\x8b", "packed with gzip twice; unpack it once"},
	} {
		if strings.HasPrefix(data, kind.magic) {
			return errors.New("the input is " + kind.advice)
		}
	}
	return nil
}

// encodingOf returns nil for UTF-8.
func encodingOf(data, codePage string) (encoding.Encoding, error) {
	var named encoding.Encoding
	if codePage != "" {
		var err error
		if named, err = htmlindex.Get(codePage); err != nil {
			return nil, fmt.Errorf("unknown encoding %q; try a name such as windows-1251 or shift_jis", codePage)
		}
	}
	// Without a mark, UTF-16 shows by the zero halves of its ASCII characters.
	unmarked := named == nil && len(data) >= 4 && len(data)%2 == 0
	switch {
	case strings.HasPrefix(data, "\xef\xbb\xbf"):
		return nil, nil
	case strings.HasPrefix(data, "\xff\xfe\x00\x00"), strings.HasPrefix(data, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), nil
	case strings.HasPrefix(data, "\xff\xfe"), strings.HasPrefix(data, "\xfe\xff"),
		unmarked && data[len(data)-1] == 0 && data[len(data)-2] != 0 && data[1] == 0:
		return utf16.UTF16(utf16.LittleEndian, utf16.UseBOM), nil
	case unmarked && data[len(data)-2] == 0 && data[len(data)-1] != 0 && data[0] == 0:
		return utf16.UTF16(utf16.BigEndian, utf16.UseBOM), nil
	}
	return named, nil
}

func isASCII(s string) bool {
	var seen uint64
	for ; len(s) >= 8; s = s[8:] {
		seen |= uint64(s[0]) | uint64(s[1])<<8 | uint64(s[2])<<16 | uint64(s[3])<<24 |
			uint64(s[4])<<32 | uint64(s[5])<<40 | uint64(s[6])<<48 | uint64(s[7])<<56
	}
	for i := range len(s) {
		seen |= uint64(s[i])
	}
	return seen&0x8080808080808080 == 0
}

// tidyUnicode drops invisible marks and makes spaces plain. A special space that
// may group thousands stays, so that 1 234 is refused and not read as two entries.
func tidyUnicode(text string) (tidy string, guessed bool) {
	var out strings.Builder
	out.Grow(len(text))
	for i := 0; i < len(text); {
		start := i
		for i < len(text) && text[i] < utf8.RuneSelf {
			i++
		}
		if out.WriteString(text[start:i]); i == len(text) {
			break
		}
		r, size := utf8.DecodeRuneInString(text[i:])
		if size == 1 {
			r, guessed = charmap.Windows1252.DecodeByte(text[i]), true
		}
		switch {
		case r == '\ufeff' || r == '\u200b' || r == '\u200e' || r == '\u200f' || r == '\u2060':
		case r == '\u0085' || r == '\u2028' || r == '\u2029':
			out.WriteByte('\n')
		case unicode.IsSpace(r) && !groupsThousands(text[:i], text[i+size:]):
			out.WriteByte(' ')
		default:
			out.WriteRune(r)
		}
		i += size
	}
	return out.String(), guessed
}

func groupsThousands(before, after string) bool {
	const digits = "0123456789"
	after = after[:min(len(after), 4)]
	return before != "" && before[len(before)-1]-'0' <= 9 && len(after)-len(strings.TrimLeft(after, digits)) == 3
}

// unfence removes the Markdown code fence around pasted text.
func unfence(text string) string {
	const fence = "```"
	trimmed := strings.TrimSpace(text)
	if !strings.HasPrefix(trimmed, fence) || !strings.HasSuffix(trimmed, "\n"+fence) {
		return text
	}
	open, closing := strings.Index(text, fence), strings.LastIndex(text, fence)
	return text[:open] + text[open+strings.IndexByte(text[open:], '\n'):closing]
}
