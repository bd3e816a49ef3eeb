package cli

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/abaffian/abaffian/internal/number"
	"github.com/abaffian/abaffian/internal/report"
	"github.com/abaffian/abaffian/matio"
)

// The headings under which the help lists the shared flags.
const (
	inputGroup  = "Input"
	outputGroup = "Output"
	limitGroup  = "Limits"
)

func (j *job) addFlags() {
	cmd, flags, read := j.cmd, j.cmd.Flags(), &j.in.options
	flags.SortFlags = false
	cmd.SetUsageFunc(printUsage)
	grouped(cmd, inputGroup, func() {
		formatFlag(cmd, &read.Format, "format", "read files in the format `NAME`, in place of detecting it")
		choiceFlag(cmd, &j.in.as, "input-as", "take entries as `TYPE`: exact, or float64 to round each to a double first", "exact", "float64")
		flags.StringVar(&read.Key, "key", "", "read the member `NAME` of a JSON object")
		flags.StringVar(&read.Encoding, "encoding", "", "read text in the code page `NAME`, such as windows-1251")
		questionFlag(cmd, &read.Header, "header", "a table's first row holds names")
		questionFlag(cmd, &read.Labels, "labels", "a table's first column holds names")
		questionFlag(cmd, &read.DecimalComma, "decimal-comma", "a table writes one half as 0,5")
	})
	grouped(cmd, outputGroup, func() {
		flags.BoolVar(&j.out.json, "json", false, "print one JSON object")
		flags.StringVarP(&j.out.path, "output", "o", "", "write to `FILE`, whose ending picks the format")
		formatFlag(cmd, &j.out.format, "to", "write in the format `NAME`, such as csv, latex or pari")
		flags.StringVar(&j.out.part, "part", "", "the `KEY` of the part of the answer that a matrix format holds")
		rangeFlag(cmd, &j.out.digits, "digits", 1, report.MaxDigits, "round results correctly to `N` significant digits")
	})
	grouped(cmd, limitGroup, func() {
		rangeFlag(cmd, &j.threads, "threads", 0, math.MaxInt32, "use at most `N` cores (default all)")
		flags.Func("timeout", "give up after this `TIME`, such as 30s or 5m", j.setTimeout)
		sizeFlag(cmd, &read.Limits.Bytes, "max-bytes", "the largest `SIZE` of a file, unpacked (default 512MiB)")
		sizeFlag(cmd, &read.Limits.Memory, "max-memory", "the largest `SIZE` in memory of a matrix that is read or asked for (default 1GiB)")
		rangeFlag(cmd, &read.Limits.Digits, "max-digits", 1, math.MaxInt32, "at most `N` digits in a number (default 2000000)")
		rangeFlag(cmd, &read.Limits.Exponent, "max-exponent", 1, math.MaxInt32, "no exponent over `N` (default 1000000)")
		rangeFlag(cmd, &read.Limits.Depth, "max-depth", 1, math.MaxInt32, "brackets at most `N` deep (default 200)")
	})
}

func (j *job) setTimeout(text string) (err error) {
	if j.timeout, err = time.ParseDuration(text); err != nil || j.timeout <= 0 {
		return errors.New("want a positive time with its unit, such as 30s or 5m")
	}
	return nil
}

// parseNumber reads a flag's value as the entries of a file are read.
func parseNumber(text string) (*big.Rat, error) {
	return number.NewParser(number.NewBudget(number.DefaultDigits, number.DefaultExponent, number.DefaultMemory)).Rat(text)
}

// choiceFlag adds a flag that takes one of some words. *value is its default.
func choiceFlag[S ~string](cmd *cobra.Command, value *S, name, usage string, choices ...string) {
	cmd.Flags().Func(name, usage, func(text string) error {
		if !slices.Contains(choices, text) {
			return fmt.Errorf("want one of %s", strings.Join(choices, ", "))
		}
		*value = S(text)
		return nil
	})
	complete(cmd, name, choices)
}

// complete offers the shell some values for a flag.
func complete(cmd *cobra.Command, name string, choices []string) {
	if err := cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)); err != nil {
		panic(err) // the flag is missing or doubled: no input can cause that
	}
}

// rangeFlag adds a flag that takes a decimal whole number between two bounds.
func rangeFlag(cmd *cobra.Command, value *int, name string, least, most int, usage string) {
	cmd.Flags().Func(name, usage, func(text string) (err error) {
		if *value, err = strconv.Atoi(text); err != nil || *value < least || *value > most {
			return fmt.Errorf("want a whole number from %d to %d", least, most)
		}
		return nil
	})
	complete(cmd, name, nil)
}

func formatFlag(cmd *cobra.Command, value *matio.Format, name, usage string) {
	cmd.Flags().Func(name, usage, func(text string) (err error) {
		*value, err = matio.ParseFormat(text)
		return err
	})
	var names []string
	for _, format := range matio.Formats() {
		names = append(names, string(format))
	}
	complete(cmd, name, names)
}

// questionFlag adds --name and --name=no, which settle what is otherwise detected.
func questionFlag(cmd *cobra.Command, value *matio.Choice, name, usage string) {
	answers := map[string]matio.Choice{"yes": matio.Yes, "true": matio.Yes, "no": matio.No, "false": matio.No}
	cmd.Flags().BoolFunc(name, usage+"; --"+name+"=no denies it", func(text string) error {
		if *value = answers[text]; *value == matio.Detect {
			return errors.New("want yes or no")
		}
		return nil
	})
}

// sizeFlag adds a flag that takes a number of bytes, such as 4096, 64K or 2GiB.
func sizeFlag(cmd *cobra.Command, value *int64, name, usage string) {
	shifts := map[string]int{"": 0, "b": 0}
	for i, prefix := range []string{"k", "m", "g", "t"} {
		for _, suffix := range []string{"", "b", "ib"} {
			shifts[prefix+suffix] = 10 * (i + 1)
		}
	}
	cmd.Flags().Func(name, usage, func(text string) error {
		unit := strings.TrimLeft(text, "0123456789")
		shift, known := shifts[strings.ToLower(unit)]
		n, err := strconv.ParseInt(strings.TrimSuffix(text, unit), 10, 64)
		if err != nil || !known || n < 1 || n > math.MaxInt64>>shift {
			return errors.New("want a positive size, such as 4096, 64MiB or 2GiB")
		}
		*value = n << shift
		return nil
	})
	complete(cmd, name, nil)
}

const groupAnnotation = "group"

// grouped puts the flags that define adds under a heading of the help.
func grouped(cmd *cobra.Command, heading string, define func()) {
	define()
	cmd.Flags().VisitAll(func(f *pflag.Flag) {
		if f.Annotations[groupAnnotation] == nil {
			_ = cmd.Flags().SetAnnotation(f.Name, groupAnnotation, []string{heading}) // the flag exists
		}
	})
}

// printUsage lists a command's own flags first, and then the shared ones by group.
func printUsage(cmd *cobra.Command) error {
	const columns = 100
	text := "Usage:\n  " + cmd.UseLine() + "\n"
	if cmd.HasExample() {
		text += "\nExamples:\n" + cmd.Example + "\n"
	}
	for _, heading := range []string{"Flags", inputGroup, outputGroup, limitGroup} {
		group := pflag.NewFlagSet(heading, pflag.ContinueOnError)
		group.SortFlags = false
		cmd.Flags().VisitAll(func(f *pflag.Flag) {
			if append(f.Annotations[groupAnnotation], "Flags")[0] == heading {
				group.AddFlag(f)
			}
		})
		if group.HasAvailableFlags() {
			text += "\n" + heading + ":\n" + group.FlagUsagesWrapped(columns)
		}
	}
	_, err := fmt.Fprint(cmd.OutOrStderr(), text)
	return err
}
