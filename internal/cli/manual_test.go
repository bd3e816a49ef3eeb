package cli_test

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

const repository = "../.."

func mustRead(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

// eachPage runs a subtest on each page of the manual.
func eachPage(t *testing.T, test func(t *testing.T, path, text string)) {
	for _, pattern := range []string{"*.md", "docs/*.md", "examples/*.md"} {
		paths, err := filepath.Glob(filepath.Join(repository, pattern))
		if err != nil || len(paths) == 0 {
			t.Fatalf("no page matches %s: %v", pattern, err)
		}
		for _, path := range paths {
			t.Run(filepath.Base(path), func(t *testing.T) {
				t.Parallel()
				test(t, path, mustRead(t, path))
			})
		}
	}
}

func blocks(text, language string) (bodies []string) {
	for _, match := range regexp.MustCompile("(?ms)^```"+language+"\n(.*?)^```$").FindAllStringSubmatch(text, -1) {
		bodies = append(bodies, match[1])
	}
	return bodies
}

func TestTheManualsCommandsPrintWhatItShows(t *testing.T) {
	shell, err := exec.LookPath("sh")
	if err != nil {
		t.Skip("the manual's commands need a POSIX shell")
	}
	seconds := regexp.MustCompile(`"seconds":[0-9.]+`)
	eachPage(t, func(t *testing.T, _, text string) {
		for _, transcript := range blocks(text, "console") {
			for _, exchange := range strings.Split("\n"+strings.TrimSuffix(transcript, "\n"), "\n$ ")[1:] {
				line, want, _ := strings.Cut(exchange+"\n", "\n")
				cmd := exec.CommandContext(t.Context(), shell, "-c", strings.Replace(line, "go run ./cmd/abaffian", "abaffian", 1))
				cmd.Dir, cmd.Env = repository, append(os.Environ(), "GORACE=atexit_sleep_ms=0")
				got, err := cmd.Output()
				if status := cmd.ProcessState.ExitCode(); status != 0 && status != 1 { // an answer, or a negative one
					t.Errorf("%s: %v", line, err)
				}
				if diff := cmp.Diff(seconds.ReplaceAllString(want, ""), seconds.ReplaceAllString(string(got), "")); diff != "" {
					t.Errorf("%s (-manual +printed):\n%s", line, diff)
				}
			}
		}
	})
}

// An Example is compiled and has its output compared, so a snippet that stands in one has too.
func TestTheManualsSnippetsStandInExamples(t *testing.T) {
	words := func(code string) string { return strings.Join(strings.Fields(code), " ") }
	var examples []string
	err := filepath.WalkDir(repository, func(path string, _ fs.DirEntry, err error) error {
		if err == nil && strings.HasSuffix(path, "_test.go") {
			for _, example := range regexp.MustCompile(`(?ms)^func Example.*?^}$`).FindAllString(mustRead(t, path), -1) {
				if strings.Contains(example, "// Output:") {
					examples = append(examples, words(example))
				}
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	eachPage(t, func(t *testing.T, _, text string) {
		for _, snippet := range blocks(text, "go") {
			if !slices.ContainsFunc(examples, func(example string) bool { return strings.Contains(example, words(snippet)) }) {
				t.Errorf("no Example holds:\n%s", snippet)
			}
		}
	})
}

func TestTheManualsLinksLeadSomewhere(t *testing.T) {
	eachPage(t, func(t *testing.T, path, text string) {
		for _, link := range regexp.MustCompile(`\]\(([\w./-]+)(#[\w-]+)?\)`).FindAllStringSubmatch(text, -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(path), link[1])); err != nil {
				t.Error(err)
			}
		}
	})
}

// A released flag is kept for good. A new one is added to the record too.
func TestFlagsAreThoseOfTheRecord(t *testing.T) {
	var got strings.Builder
	for _, command := range completions(t, "") {
		got.WriteString(command + " " + strings.Join(completions(t, command, "-"), " ") + "\n")
	}
	if diff := cmp.Diff(mustRead(t, "testdata/flags.txt"), got.String()); diff != "" {
		t.Errorf("(-testdata/flags.txt +the command):\n%s\nThe command has:\n%s", diff, &got)
	}
}

// completions returns, in order, what the shell would be offered after the given words.
func completions(t *testing.T, words ...string) []string {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), "abaffian", append([]string{"__completeNoDesc"}, words...)...).Output()
	if err != nil {
		t.Fatal(err)
	}
	offers := strings.Fields(string(out))
	return slices.Sorted(slices.Values(offers[:len(offers)-1])) // the last is a directive
}
