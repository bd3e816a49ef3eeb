//go:build unix

package outfile_test

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/abaffian/abaffian/internal/outfile"
	"github.com/abaffian/abaffian/internal/property"
)

// contents returns what each file under the current folder holds, or where it links to.
func contents(t *testing.T) map[string]string {
	t.Helper()
	files := map[string]string{}
	property.NoError(t, filepath.WalkDir(".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		if target, err := os.Readlink(path); err == nil {
			files[path] = "-> " + target
			return nil
		}
		data, err := os.ReadFile(path)
		files[path] = string(data)
		return err
	}))
	return files
}

func prepare(t *testing.T, path string) *outfile.File {
	t.Helper()
	f, err := outfile.Prepare(path)
	property.NoError(t, err)
	return f
}

func writeNew(w io.Writer) error {
	_, err := io.WriteString(w, "new")
	return err
}

func TestAFailureLeavesEverythingAsItWas(t *testing.T) {
	t.Chdir(t.TempDir())
	property.NoError(t, os.WriteFile("old", []byte("old"), 0o600))
	for _, path := range []string{"old", "absent"} {
		f := prepare(t, path)
		if err := f.Write(func(w io.Writer) error { return errors.Join(writeNew(w), io.ErrShortWrite) }); !errors.Is(err, io.ErrShortWrite) {
			t.Errorf("got %v, want the writer's error", err)
		}
		if err := f.Write(func(w io.Writer) error {
			defer func() {
				f.Abandon()
				property.Equal(t, "the folder once abandoned", contents(t), map[string]string{"old": "old"})
			}()
			return writeNew(w)
		}); err == nil || f.Write(writeNew) == nil {
			t.Error("an abandoned file was written")
		}
	}
	property.Equal(t, "the folder", contents(t), map[string]string{"old": "old"})
}

func TestTheModeIsKept(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, mode := range []fs.FileMode{0o600, 0o777} {
		property.NoError(t, errors.Join(os.WriteFile("a", nil, mode), os.Chmod("a", mode)))
		property.NoError(t, prepare(t, "a").Write(writeNew))
		info, err := os.Stat("a")
		property.NoError(t, err)
		property.Equal(t, "the mode", info.Mode(), mode)
	}
}

func TestLinksStayLinks(t *testing.T) {
	t.Chdir(t.TempDir())
	property.NoError(t, errors.Join(os.MkdirAll("deep/er", 0o700), os.WriteFile("deep/old", []byte("old"), 0o600),
		os.Symlink("deep/er", "short"), os.Symlink("../old", "deep/er/link"), os.Symlink("absent", "dangling")))
	property.NoError(t, prepare(t, "short/link").Write(writeNew))
	property.NoError(t, prepare(t, "dangling").Write(writeNew))
	property.Equal(t, "the folder", contents(t), map[string]string{
		"short": "-> deep/er", "deep/er/link": "-> ../old", "deep/old": "new", "dangling": "-> absent", "absent": "new",
	})
}

func TestAPipeIsWrittenInPlace(t *testing.T) {
	t.Chdir(t.TempDir())
	property.NoError(t, unix.Mkfifo("pipe", 0o600))
	reader, err := os.OpenFile("pipe", os.O_RDONLY|unix.O_NONBLOCK, 0)
	property.NoError(t, err)
	property.NoError(t, prepare(t, "pipe").Write(writeNew))
	data, err := io.ReadAll(reader)
	property.NoError(t, errors.Join(err, reader.Close()))
	property.Equal(t, "what came through", string(data), "new")
}

func TestRefusals(t *testing.T) {
	t.Chdir(t.TempDir())
	property.NoError(t, errors.Join(os.Symlink("loop", "loop"), os.WriteFile("locked", nil, 0o400)))
	paths := []string{".", "loop", "no/folder", "locked/inside"}
	if os.Geteuid() != 0 {
		paths = append(paths, "locked")
	}
	for _, path := range paths {
		if _, err := outfile.Prepare(path); err == nil {
			t.Errorf("%s was accepted", path)
		}
	}
}
