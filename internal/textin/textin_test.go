package textin

import (
	"bytes"
	"compress/gzip"
	"errors"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"
)

func TestLoadJoinsPieces(t *testing.T) {
	want := strings.Repeat("0123456789\n", 100_000)
	got, err := Load(t.Context(), iotest.HalfReader(strings.NewReader(want)), int64(len(want)))
	if err != nil || got != want {
		t.Errorf("read %d bytes of %d, %v", len(got), len(want), err)
	}
	if _, err := Load(t.Context(), iotest.HalfReader(strings.NewReader(want)), int64(len(want)-1)); !errors.Is(err, ErrTooLong) {
		t.Errorf("one byte too many gave %v", err)
	}
}

func TestLargeGzipIsMeasuredBeforeItIsKept(t *testing.T) {
	const memberBytes, members = 1 << 20, 100
	var member bytes.Buffer
	w := gzip.NewWriter(&member)
	if _, err := w.Write(bytes.Repeat([]byte("0 "), memberBytes/2)); err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := Load(t.Context(), strings.NewReader(strings.Repeat(member.String(), members)), members*memberBytes-1)
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; !errors.Is(err, ErrTooLong) || used > 2*gzipTrust {
		t.Errorf("got %v after allocating %d bytes", err, used)
	}
	const fitting = gzipTrust/memberBytes + 1
	text, err := Load(t.Context(), strings.NewReader(strings.Repeat(member.String(), fitting)), members*memberBytes)
	if err != nil || strings.Count(text, "0 ") != fitting*memberBytes/2 {
		t.Errorf("read %d bytes, %v", len(text), err)
	}
}

func TestDecode(t *testing.T) {
	for data, want := range map[string]string{
		"a\r\nb\rc\n\u2028":          "a\nb\nc\n\n",
		"\ufeff1\u200b2\u20033":      "12 3",
		"1\u00a0234 1\u00a02345":     "1\u00a0234 1 2345",
		"\xe9 −1":                    "é −1",
		"\x1b[1;32m1\x1b[0m":         "1",
		"\n```text\n1 2\n```\n":      "\n\n1 2\n",
		"\xff\xfe1\x00\x12\x222\x00": "1−2",
	} {
		if got, _, err := Decode(data, ""); got != want || err != nil {
			t.Errorf("%q: got %q, %v, want %q", data, got, err, want)
		}
	}
}

func TestPositionCountsCharacters(t *testing.T) {
	if line, column := Position("1\n−2 x", len("1\n−2 ")); line != 2 || column != 4 {
		t.Errorf("got %d:%d", line, column)
	}
}
