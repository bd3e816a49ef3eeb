package cli

import (
	"cmp"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/outfile"
	"github.com/abaffian/abaffian/internal/report"
	"github.com/abaffian/abaffian/matio"
)

// output holds the flags for writing.
//
// JSON and the text for people hold a whole answer. A matrix format holds one
// part of it, so the other parts are printed beside it.
type output struct {
	json   bool
	path   string
	format matio.Format // from --to or the ending; empty for what would be printed
	part   string
	digits int

	file *outfile.File // nil for standard output
}

func (o *output) holdsOnePart() bool { return o.format != "" && o.format != matio.JSON }

// wantsJSON reports whether the answer is written as JSON anywhere.
func (o *output) wantsJSON() bool { return o.json || o.format == matio.JSON }

func (o *output) abandon() {
	if o.file != nil {
		o.file.Abandon()
	}
}

// prepareOutput finds the faults in the flags for writing before any work is done.
func (j *job) prepareOutput() (err error) {
	o := &j.out
	if j.given("output") && o.path == "" {
		return usagef("-o needs the name of a file")
	}
	o.format = cmp.Or(o.format, matio.FormatOf(o.path))
	toStdout := o.path == "" || o.path == "-" || isStdout(o.path)
	ending := filepath.Ext(strings.TrimSuffix(strings.ToLower(o.path), ".gz"))
	switch {
	case o.format == "" && ending != "":
		return usagef("the ending of %s names no format: use one such as .txt, .csv, .mtx or .json, or name the format with --to", o.path)
	case o.format == matio.Equations:
		return usagef("an answer cannot be written as equations")
	case o.json && toStdout && o.holdsOnePart():
		return usagef("--json and the format %s cannot both go to standard output; give -o a file", o.format)
	case !o.holdsOnePart() && o.part != "":
		return usagef("--part does not apply without a matrix format from -o or --to")
	case !toStdout:
		o.file, err = outfile.Prepare(o.path)
	}
	return err
}

// isStdout recognises /dev/stdout and the like, whose file must not be replaced under the shell.
func isStdout(path string) bool {
	named, err := os.Stat(path)
	if err != nil {
		return false
	}
	stdout, err := os.Stdout.Stat()
	return err == nil && os.SameFile(named, stdout)
}

func (j *job) style() report.Style { return report.Style{Digits: j.out.digits, Threads: j.threads} }

// print fills a page and flushes it to w.
func (j *job) print(w io.Writer, fill func(*report.Page)) error {
	page := report.NewPage(j.ctx, w, j.style())
	fill(page)
	return page.Flush()
}

// aside is where text for people goes when it is not the output itself.
func (j *job) aside() io.Writer {
	if j.out.file == nil && (j.out.format != "" || j.out.json) {
		return j.cmd.ErrOrStderr()
	}
	return j.cmd.OutOrStdout()
}

// stream lets fill write to the file of -o, whole or not at all, or else to standard output.
func (j *job) stream(fill func(io.Writer) error) error {
	packed := fill
	if strings.HasSuffix(strings.ToLower(j.out.path), ".gz") {
		packed = func(w io.Writer) error {
			packer := gzip.NewWriter(w)
			if err := fill(packer); err != nil {
				return err
			}
			return packer.Close()
		}
	}
	if j.out.file == nil {
		return packed(j.cmd.OutOrStdout())
	}
	return j.out.file.Write(packed)
}

// deliver writes an answer where the flags ask for it.
func (j *job) deliver(r *report.Report) error {
	if err := j.checkInputFlags(); err != nil {
		return err
	}
	o := &j.out
	asText := func(p *report.Page) { p.Text(r) }
	asJSON := func(p *report.Page) {
		p.JSON(append(slices.Clip(r.Fields), report.Field{Key: "seconds", Value: report.Seconds(j.elapsed.Seconds())}))
	}
	var err error
	switch {
	case o.holdsOnePart() && (o.format != matio.Text || r.Negative || cmp.Or(o.part, r.Main) != ""):
		err = j.deliverPart(r)
	case o.format == matio.JSON || o.format == "" && o.json:
		err = j.stream(func(w io.Writer) error { return j.print(w, asJSON) })
	default:
		err = j.stream(func(w io.Writer) error { return j.print(w, asText) })
	}
	if err == nil && o.json && o.file != nil && o.format != "" {
		err = j.print(j.cmd.OutOrStdout(), asJSON)
	}
	if err != nil {
		return err
	}
	j.showNotes(r.Hints)
	if r.Negative {
		return errNegative
	}
	return nil
}

// deliverPart writes one part of an answer in a matrix format, and prints the others.
func (j *job) deliverPart(r *report.Report) error {
	key := cmp.Or(j.out.part, r.Main)
	part, found := r.Fields.Grid(key)
	if !found {
		return j.deliverWithoutPart(r, key)
	}
	if err := j.stream(func(w io.Writer) error {
		j.showWriting()
		defer j.bar.stop()
		return part.Export(j.ctx, w, j.style(), matio.WriteOptions{Format: j.out.format})
	}); errors.Is(err, abs.ErrInvalid) {
		return fmt.Errorf("%w; .txt, .csv and .json hold any number", err)
	} else if err != nil {
		return err
	}
	header, labels := part.Titles()
	if (header != nil || labels != nil) && !slices.Contains([]matio.Format{matio.Text, matio.CSV, matio.TSV, matio.LaTeX}, j.out.format) {
		j.notef("the format %s has no place for the names of rows and columns", j.out.format)
	}
	if j.out.json {
		return nil
	}
	rest := slices.DeleteFunc(r.Fields.Without(key), func(f report.Field) bool {
		grid, isGrid := f.Value.(report.Grid)
		return isGrid && grid.IsEmpty()
	})
	if others := partsOf(rest, false); len(others) > 0 && j.out.file != nil {
		j.notef("%s holds only %s, so the rest is printed; --part picks another part, and a .json file holds them all", j.out.path, key)
	}
	return j.print(j.aside(), func(p *report.Page) { p.Show("", rest) })
}

// deliverWithoutPart prints the whole of an answer that lacks the part to be written.
func (j *job) deliverWithoutPart(r *report.Report, key string) error {
	if !j.out.json {
		if err := j.print(j.aside(), func(p *report.Page) { p.Text(r) }); err != nil {
			return err
		}
	}
	if r.Negative {
		if j.out.file != nil {
			j.notef("%s was not written, since the answer is negative", j.out.path)
		}
		return nil
	}
	parts := strings.Join(partsOf(r.Fields, true), ", ")
	if key == "" {
		return usagef("the format %s holds one part of an answer: use --part with one of %s, or write JSON", j.out.format, parts)
	}
	return usagef("this answer has no part %q; its parts are %s", key, parts)
}

// partsOf lists the keys of the vectors and matrices, and of the counts too if asked.
func partsOf(fields report.Object, counts bool) (keys []string) {
	for _, f := range fields {
		_, isGrid := f.Value.(report.Grid)
		if _, isPart := fields.Grid(f.Key); isGrid || isPart && counts {
			keys = append(keys, f.Key)
		}
	}
	return keys
}

// showWriting shows the bar while a file is written. Standard output may be its terminal.
func (j *job) showWriting() {
	if j.out.file != nil {
		j.bar.start("writing " + j.out.path)
	}
}
