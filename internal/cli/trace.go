package cli

import (
	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/report"
)

// tracer shows the steps of the iteration: to a person as they happen, so that
// they are seen even if the method breaks down, and in JSON with the answer.
type tracer[T report.Scalar] struct {
	job   *job
	names []string
	page  *report.Page // nil when the steps are kept for JSON
	steps []report.Step[T]
}

// newTracer returns nil, which traces nothing, unless a trace is wanted.
func newTracer[T report.Scalar](j *job, wanted bool, names []string) *tracer[T] {
	if !wanted {
		return nil
	}
	t := &tracer[T]{job: j, names: names}
	if !j.out.wantsJSON() {
		t.page = report.NewPage(j.ctx, j.aside(), j.style())
		t.page.TraceHeading()
	}
	return t
}

// remark tells a person something before the first step.
func (t *tracer[T]) remark(text string) {
	if t != nil && t.page != nil {
		t.page.Linef("%s\n", text)
	}
}

// observer returns the value for an Observer option.
func (t *tracer[T]) observer() func(abs.Step[T]) {
	if t == nil {
		return nil
	}
	return func(step abs.Step[T]) {
		t.job.unclocked(func() {
			if t.page == nil {
				t.steps = append(t.steps, report.Record(step))
				return
			}
			t.job.bar.stop()
			report.Record(step).Explain(t.page, t.names)
			_ = t.page.Flush() // the page keeps its error for finish
		})
	}
}

// finish completes the outcome of a traced command.
func (t *tracer[T]) finish(answer *report.Report, err error) (*report.Report, error) {
	switch {
	case t == nil || err != nil:
		return answer, err
	case t.page != nil:
		return answer, t.page.Flush()
	}
	return answer.Add("trace", report.ListOf(t.steps, report.Step[T].Object)), nil
}
