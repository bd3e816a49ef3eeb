// Package textin turns a stream into clean text: it unpacks gzip within a byte
// limit, decodes Unicode forms and code pages, and gives every line one ending.
package textin

import (
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"
)

// ErrTooLong means that the input, or what it unpacks to, is over the byte limit.
var ErrTooLong = errors.New("the input is too long")

// ErrDamaged means that gzip data cannot be unpacked.
var ErrDamaged = errors.New("the gzip data is damaged")

const (
	firstBlock = 1 << 12
	block      = 1 << 18
	// gzipTrust is how much is unpacked before the whole has been measured.
	gzipTrust = 1 << 25
)

// Load returns the bytes of r, unpacked if they are gzip. Neither the packed
// nor the unpacked size may be over limit.
func Load(ctx context.Context, r io.Reader, limit int64) (string, error) {
	data, err := readAll(ctx, r, sizeOf(r), limit)
	if err != nil || !strings.HasPrefix(data, "\x1f\x8b") {
		return data, err
	}
	data, err = gunzip(ctx, data, limit)
	if err != nil && !errors.Is(err, ErrTooLong) && ctx.Err() == nil {
		err = fmt.Errorf("%w: %w", ErrDamaged, err)
	}
	return data, err
}

// sizeOf returns how many bytes r has left, or 0 if it cannot tell.
func sizeOf(r io.Reader) int64 {
	switch r := r.(type) {
	case interface{ Len() int }:
		return int64(r.Len())
	case interface {
		io.Seeker
		Stat() (fs.FileInfo, error)
	}:
		if info, err := r.Stat(); err == nil && info.Mode().IsRegular() {
			if at, err := r.Seek(0, io.SeekCurrent); err == nil {
				return max(info.Size()-at, 0)
			}
		}
	}
	return 0
}

// gunzip measures a large stream before it keeps it, so that a bomb costs no memory.
func gunzip(ctx context.Context, packed string, limit int64) (string, error) {
	source := strings.NewReader(packed)
	unpacker, err := gzip.NewReader(source)
	if err != nil {
		return "", err
	}
	data, err := readAll(ctx, unpacker, 0, min(limit, gzipTrust))
	if !errors.Is(err, ErrTooLong) || limit <= gzipTrust {
		return data, err
	}
	rewind := func() error {
		source.Reset(packed)
		return unpacker.Reset(source)
	}
	if err := rewind(); err != nil {
		return "", err
	}
	var size int64
	if err := eachBlock(ctx, unpacker, limit, func(b []byte) { size += int64(len(b)) }); err != nil {
		return "", err
	}
	if err := rewind(); err != nil {
		return "", err
	}
	return readAll(ctx, unpacker, size, limit)
}

// readAll reads r into one allocation if the expected size is right, and otherwise joins pieces.
func readAll(ctx context.Context, r io.Reader, expected, limit int64) (string, error) {
	if expected > limit {
		return "", ErrTooLong
	}
	var pieces []string
	var piece strings.Builder
	piece.Grow(int(expected))
	err := eachBlock(ctx, r, limit, func(b []byte) {
		if piece.Len() >= block && piece.Len()+len(b) > piece.Cap() {
			pieces = append(pieces, piece.String())
			piece.Reset()
			piece.Grow(block)
		}
		piece.Write(b)
	})
	if err != nil {
		return "", err
	}
	return strings.Join(append(pieces, piece.String()), ""), nil
}

func eachBlock(ctx context.Context, r io.Reader, limit int64, use func([]byte)) error {
	buffer := make([]byte, firstBlock)
	for ctx.Err() == nil {
		n, err := r.Read(buffer)
		if limit -= int64(n); limit < 0 {
			return ErrTooLong
		}
		use(buffer[:n])
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		case n == firstBlock && len(buffer) < block:
			buffer = make([]byte, block)
		}
	}
	return ctx.Err()
}
