// Package outfile writes a file whole or not at all.
//
// The bytes go to a new file beside the old one, which a rename then replaces.
// A symbolic link is followed, so it stays a link. A device or a pipe cannot be
// replaced, and is written directly.
package outfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
)

// maxLinks bounds a chain of symbolic links, as operating systems do.
const maxLinks = 255

// File is a destination. Abandon may be called while Write runs.
type File struct {
	name   string      // as the user gave it
	target string      // with links followed
	old    fs.FileInfo // nil if there is no such file yet

	mu        sync.Mutex
	draft     *os.File
	abandoned bool
}

// Prepare checks that path can be written, so that no work is done in vain. It changes nothing.
func Prepare(path string) (*File, error) {
	f := &File{name: path, target: path}
	if err := f.prepare(); err != nil {
		return nil, f.describe(err)
	}
	return f, nil
}

func (f *File) prepare() (err error) {
	switch f.old, err = os.Stat(f.name); {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return err
	case f.old.IsDir():
		return errors.New("it is a directory")
	case f.isStream():
		return nil
	default:
		// A rename would replace even a read-only file.
		probe, err := os.OpenFile(f.name, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		_ = probe.Close() // nothing was written
	}
	if f.target, err = followLinks(f.name); err != nil {
		return err
	}
	defer f.discard()
	return f.begin()
}

func (f *File) isStream() bool { return f.old != nil && !f.old.Mode().IsRegular() }

// followLinks differs from filepath.EvalSymlinks in that the last link may dangle.
func followLinks(path string) (string, error) {
	for range maxLinks {
		next, err := os.Readlink(path)
		if err != nil {
			return path, nil
		}
		if !filepath.IsAbs(next) {
			dir, _ := filepath.Split(path)
			next = dir + next // not Join, which would cancel ".." against a link
		}
		path = next
	}
	return "", errors.New("too many levels of symbolic links")
}

// Write makes the file hold what fill writes. After an error the old file is as it was.
func (f *File) Write(fill func(io.Writer) error) error {
	if f.isStream() {
		stream, err := os.OpenFile(f.name, os.O_WRONLY, 0)
		if err != nil {
			return f.describe(err)
		}
		return f.describe(errors.Join(fill(stream), stream.Close()))
	}
	defer f.discard()
	if err := f.begin(); err != nil {
		return f.describe(err)
	}
	if err := fill(f.draft); err != nil {
		return f.describe(err)
	}
	if err := f.draft.Sync(); err != nil {
		return f.describe(err)
	}
	return f.describe(f.commit())
}

func (f *File) begin() (err error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.abandoned {
		return fs.ErrClosed
	}
	mode := fs.FileMode(0o666)
	if f.old != nil {
		mode = f.old.Mode().Perm()
	}
	dir, _ := filepath.Split(f.target)
	f.draft, err = os.OpenFile(dir+".abaffian-"+rand.Text(), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil || f.old == nil {
		return err
	}
	keepOwner(f.draft, f.old)
	_ = f.draft.Chmod(mode) // undoes the umask, where the file system has modes
	return nil
}

func (f *File) commit() error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if err := f.draft.Close(); err != nil {
		return err
	}
	return os.Rename(f.draft.Name(), f.target)
}

// discard removes the draft, unless it has become the file.
func (f *File) discard() {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.draft != nil {
		_ = f.draft.Close()
		_ = os.Remove(f.draft.Name())
	}
}

// Abandon removes what a Write has begun, and makes it fail.
func (f *File) Abandon() {
	f.mu.Lock()
	f.abandoned = true
	f.mu.Unlock()
	f.discard()
}

// describe names the user's file in an error, and not the draft.
func (f *File) describe(err error) error {
	if err == nil {
		return nil
	}
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	} else if cause, ok := errors.AsType[*os.LinkError](err); ok {
		err = cause.Err
	}
	return fmt.Errorf("%s was not written: %w", f.name, err)
}
