package matio_test

import (
	"math/big"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/abaffian/abaffian/matio"
)

const square = "[1 2; 3 4]"

// Tables whose reading does not depend on the file's name.
var tables = []reading{
	{"1 2\n3 4", square, ""},
	{"  1   2  \n\n \n\t3\t 4\n\n", square, ""},
	{"1,2\n3,4\n", square, "two entries"},
	{"1, 2\n3 ,4\n", square, ""},
	{"1,\t2\n3,\t4\n", square, ""},
	{"1;2\n3;4\n", square, ""},
	{"1\t2\n3\t4\n", square, ""},
	{"1 2 | 5\n3 4 | 6\n", "[1 2 5; 3 4 6]", ""},
	{"1 2;\n3 4;\n", square, ""},
	{"1,2,\n3,4,\n", square, "empty columns"},
	{"1;2;\n3;4;\n", square, "empty columns"},
	{",,,\n,1,2,\n,,,\n,3,4,\n", square, "empty columns"},
	{"\"1\",\"2\"\n\"\",\"\"\n\"3\", \"4\"\n", square, ""},
	{"sep=;\n1;2\n3;4\n", square, ""},
	{"# made by hand\n1 2 # first\n% more\n// more\n3 4 % second\n", square, ""},
	{"```\n1 2\n3 4\n```\n", square, ""},
	{"1\n2\n", "[1; 2]", ""},
	{"7", "[7]", ""},
	{"010 −0.1D+01 0x1.8p1 +.5 5. 1/010 -2/-4 １２", "[10 -1 3 1/2 5 1/10 1/2 12]", ""},
	{"0,5;1\n6;8\n", "[1/2 1; 6 8]", "decimal marks"},
	{"1,234;1\n6;0,125\n", "[617/500 1; 6 1/8]", "decimal marks"},
	{"0,5\t1\n6\t-1,5E+01\n", "[1/2 1; 6 -15]", "decimal marks"},
	{"\"0,5\",1\n6,8\n", "[1/2 1; 6 8]", "decimal marks"},
	{"1.234;0.5\n1;2\n", "[617/500 1/2; 1 2]", ""},
	{"a,b\n1,2\n3,4\n", square, `1: skipped the header "a", "b"$`},
	{"a b\n1 2\n3 4\n", square, "header"},
	{"x\n1\n2\n", "[1; 2]", `header "x"`},
	{"right side\n1\n2\n", "[1; 2]", `right side`},
	{",a,b\nr1,1,2\nr2,3,4\n", square, `header "a", "b".*labels "r1", "r2"`},
	{"name;a;b\nrow one;1;2\nrow two;3;4\n", square, `header "a", "b".*labels "row one"`},
	{"Report\n\"\"\nb\n1\n2\n", "[1; 2]", `title "Report".*header "b"`},
	{"name,a,b\n35 °C,1,2\nwarm,3,4\n", square, `labels "35 °C"`},
	{"r1 1 2\nr2 3 4\n", square, "labels"},
	{"a b\nr1 1 2\nr2 3 4\n", square, `header "a", "b".*labels`},
	{"H2O,1,2\nNa,3,4\n", square, "labels"},
	{",a,b\n0,1,2\n1,3,4\n", square, `labels "0", "1"`},
	{",0,1\n0,1,2\n1,3,4\n", square, `header "0", "1".*labels`},
	{",2020,2021\nr1,1,2\nr2,3,4\n", square, `header "2020"`},
	{"#,a,b\n1,1,2\n2,3,4\n", square, `labels "1", "2"`},
	{"day,a,b\n2024-01-01,1,2\n2024-01-02,3,4\n", square, "labels"},
	{"\"\",\"V1\",\"V2\"\n\"1\",1,2\n\"2\",3,4\n", square, "labels"},
	{"\"V1\" \"V2\"\n\"1\" 1 2\n\"2\" 3 4\n", square, "labels"},
	{"   a  b\n0  1  2\n1  3  4\n", square, "labels"},
	{"     [,1] [,2]\n[1,]    1    2\n[2,]    3    4\n", square, "header.*labels"},
	{"| a | b |\n|---|--:|\n| 1 | 2 |\n| 3 | 4 |\n", square, "header"},
	{"\"a, in\nkg\",\"b \"\"x\"\"\"\n1,2\n3,4\n", square, "header"},
	{"a,b\n[kg],[m]\n1,2\n3,4\n", square, `header "a", "b".*kg`},
	{"My matrix\n1 2 3\n2 5 6\n", "[1 2 3; 2 5 6]", `title "My matrix"`},
	{"Table 1: results; final, for 2024, again\n\n1,2\n3,4\n", square, "title"},
	{"Matrix 1\n1,2\n3,4\n", square, "title"},
	{"Example 3.1\n1 2\n3 4\n", square, "Example"},
	{"2x2 matrix\n1,2\n3,4\n", square, "title"},
	{"2024 results,\n1,2\n3,4\n", square, "title"},
	{"Report,,\nExported,2024-01-01,\nRows,2,\n,,\n,a,b\nr1,1,2\nr2,3,4\n", square, "Report.*Exported.*Rows.*header.*labels"},
	{"Exported,2024-01-01\n\na,b\n1,2\n3,4\n", square, "Exported.*header"},
	{"A =\n\n     1     2\n     3     4\n", square, `"A ="`},
	{"n = 2\n1 2\n3 4\n", square, "title"},
	{"Results\n=======\n1 2\n3 4\n", square, "title"},
	{"a,b\nr1,1,2\nTotal,1,2\n", "[1 2; 1 2]", `"Total", was read`},
	{"r1,1,2\n% of r1,5,6\nr2,3,4\n", square, "as a comment"},
	{"0,1\n3,4\n", "[0 1; 3 4]", "two entries"},
	{"0,1,2\n3,4,5\n", "[0 1 2; 3 4 5]", "first row was read as numbers"},
}

var faultyTables = []refusal{
	{"", "empty"},
	{"# nothing\n\n", "empty"},
	{"'1,'2\n3,4\n", `"'1"`},
	{"sqrt(2) 1\nsqrt(3) 2\n", "sqrt"},
	{"=A1,2\n3,4\n", `"=A1"`},
	{"A = 1/2 *\n1 2 3\n", `"A`},
	{"four\n1\n2\n", `"four"`},
	{"b\nabout 1.5\n2\n3\n", `"about|0 entries`},
	{"a\tb\n1\t\n2\t\n", "2 names"},
	{"a,b\n", "no rows of numbers"},
	{"1 2\n3 4\n5\n", `3[:,].*1 entry, but the row on line 1 has 2`},
	{"1\n2 3\n4 5\n", `2[:,].*2 entries`},
	{"1,2\n3,4,5\n", "3 entries"},
	{"1 2\n3 four\n", `2(:|, column )3: "four" is not a number`},
	{"1 two\n3 4\n", `"two"`},
	{"one 2\n3 4\n", `"one"`},
	{"1 2\nthree 4\n", `"three"`},
	{"1 2 x\n3 4\n", `"x"`},
	{"one two 3\n4 5 6\n", `"one"`},
	{"1,2O\n3,4\n", `"2O".*letter O`},
	{"2O,1\n3,4\n", `"2O"`},
	{"2O\n3\n", `"2O"`},
	{"l0\n3\n", `"l0"`},
	{"2O,1\n3O,4\n", `"2O"`},
	{"NaN,NaN\n1,2\n", "finite"},
	{"inf 1\n-inf 2\n", "finite"},
	{"#N/A,1\n2,3\n", "#N/A"},
	{"1,2\n#DIV/0!,3\n", "#DIV/0!"},
	{"1 2\n3 #N/A\n", "#N/A"},
	{"1,2\n####,3\n", "####"},
	{"1,2\n-,-\n3,4\n", `"-"`},
	{"1,,3\n4,5,6\n", `1(:|, column )3: .*empty`},
	{"1,,3\n4,,6\n", "empty"},
	{"1,2,\n4,5,6\n", "empty"},
	{",2,3\n4,5,6\n", "empty"},
	{"1,2\n,4\n", "empty"},
	{"1\t\t3\n4\t5\t6\n", "empty"},
	{"1\t2\t\n\t5\t6\n", "empty"},
	{"1\n\"\"\n2\n", "empty"},
	{"a,b,c\n1,2,\n3,4,\n", "3 names"},
	{",a,b\nr1,,\nr2,3,4\n", "empty"},
	{",a,b\nr1,NaN,NaN\nr2,3,4\n", "NaN"},
	{"r1,1\nr2,3,4\nr3,5,6\n", "entries|empty"},
	{"r1,1,2\n7,3,4\n", `"r1"`},
	{"a,b,c\n1,2\n3,4\n", "header.*3 names"},
	{"a,b\n1,5,2,5\n", "header.*2 names"},
	{"1,2\n3,4\nthe end\n", "the"},
	{"\"1,234\",5\n6,7\n", `"1,234" is ambiguous`},
	{"1,234;5\n6;7\n", `"1,234" is ambiguous`},
	{"1.234;5\n6;7\n", `"1.234" is ambiguous`},
	{"1,234\t5\n6\t7\n", `"1,234" is ambiguous`},
	{"1,234 5\n6 7\n", `"1,234".*ambiguous`},
	{"1,5 2,5\n3,5 4,5\n", `"1,5".*ambiguous`},
	{"1,000\n2,500\n", "ambiguous"},
	{"0,5;1.234\n6;7\n", "ambiguous"},
	{"1.234,5;1\n6;7\n", "thousands"},
	{"1\u00a0234 5\n1\u202f000 7\n", "thousands"},
	{"1 234\t5\n1 000\t7\n", "thousands"},
	{"5%,1\n6%,2\n", "percentage"},
	{"5 %\n6 %\n", `%`},
	{"$5,1\n$6,2\n", "currency"},
	{"(5),1\n2,3\n", "minus"},
	{"1,2\n3,4-\n", "minus"},
	{"1+2i 3\n4 5\n", "complex"},
	{"1,02-Jan\n3,4\n", "date"},
	{"4/3/2\n", `"4/3/2".*slash`},
	{"1 1/0\n", "zero denominator"},
	{"1_000\n", "thousands"},
	{"1 2 ...\n3 4 ...\n", "left out"},
	{"item,2020,2021\nr1,1,2\n", "years"},
	{"row 1 5 6\nrow 2 7 8\n", "label ends"},
	{"1,\"2\n3,4\n", `"\\"2"`},
	{"x + y = 1\nx - y = 0\n", "equations"},
}

func TestTables(t *testing.T) {
	for _, name := range []string{"", "A.txt", "A.csv", "A.CSV", "A.tsv"} {
		t.Run(name, func(t *testing.T) {
			checkReadings(t, named(name), tables)
			checkRefusals(t, named(name), faultyTables)
		})
	}
}

func TestTablesThatTheNameSettles(t *testing.T) {
	checkReadings(t, named("A.csv"), []reading{
		{"100,200\n300,400\n", "[100 200; 300 400]", "two entries"},
		{"0,5;1,5\n", "[1/2 3/2]", "decimal"},
		{"0,5;\n1,5;\n", "[1/2; 3/2]", "decimal"},
	})
	checkReadings(t, named("A.txt"), []reading{
		{"1 2\t3\n4 5\t6\n", "[1 2 3; 4 5 6]", ""},
		{"1\t\t2\n3\t\t4\n", square, "runs of tabs"},
		{"1\u00a0\u00a02\n3\u00a04\n", square, ""},
	})
	checkRefusals(t, named("A.txt"), []refusal{{"1,234\n", "ambiguous"}, {"1,2;3,4\n", "ambiguous"}, {"1 2; 3 4\n", "brackets"}})
}

func TestChoices(t *testing.T) {
	checkReadings(t, &matio.Options{Header: matio.Yes}, []reading{
		{"7,8\n1,2\n3,4\n", square, `header "7", "8"`},
		{"a,b\n1,2\n3,4\n", square, `header "a", "b"`},
		{"Sales\nitem,2020,2021\nr1,1,2\nr2,3,4\n", square, `title.*header "2020", "2021"`},
		{"a,2b,3\n1,2,3\n", "[1 2 3]", `header "a", "2b", "3"`},
	})
	checkReadings(t, &matio.Options{Header: matio.No}, []reading{{"r0,2020,2021\nr1,1,2\n", "[2020 2021; 1 2]", "labels"}})
	checkRefusals(t, &matio.Options{Header: matio.No}, []refusal{{"a,b\n1,2\n", `"a"`}})
	checkReadings(t, &matio.Options{Labels: matio.Yes}, []reading{{"id,a,b\n7,1,2\n8,3,4\n", square, `labels "7", "8"`}})
	checkRefusals(t, &matio.Options{Labels: matio.No}, []refusal{{"a,1\nb,2\n", `"a"`}})
	checkReadings(t, &matio.Options{DecimalComma: matio.Yes}, []reading{
		{"1,234;5\n", "[617/500 5]", ""}, {"0,5\n1,5\n", "[1/2; 3/2]", ""}, {"0,5 1,5\n", "[1/2 3/2]", ""},
	})
	checkReadings(t, &matio.Options{DecimalComma: matio.No}, []reading{{"1.234;5\n", "[617/500 5]", ""}})
	checkReadings(t, &matio.Options{Format: matio.CSV}, []reading{{"1,000\n", "[1 0]", ""}})
}

func TestNamesAreKept(t *testing.T) {
	table, err := matio.Read[*big.Int](t.Context(), strings.NewReader("id,\"a, \"\"b\"\"\",c\nr 1,1,2\nr2,3,4\n"), nil)
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff([][]string{{`a, "b"`, "c"}, {"r 1", "r2"}}, [][]string{table.Header, table.Labels}); diff != "" {
		t.Error(diff)
	}
}

func TestDisplays(t *testing.T) {
	checkReadings(t, nil, []reading{
		{"A =\n\n   1.0e+03 *\n\n    1.5000    0.0020\n         0   -4.0000\n", "[1500 2; 0 -4000]", "title.*factor"},
		{">> A\nA =\n  Columns 1 through 2\n 1 2\n 4 5\n  Column 3\n 3\n 6\n", "[1 2 3; 4 5 6]", "title"},
		{" Columns 1 and 2:\n\n 1 2\n\n Columns 3 and 4:\n\n 3 4\n", "[1 2 3 4]", ""},
		{"# Created by Octave\n# name: A\n# type: matrix\n# rows: 2\n# columns: 2\n 1 2\n 3 4\n", square, ""},
	})
	checkRefusals(t, nil, []refusal{
		{"Columns 1 through 2\n1 2\n4 5\nColumn 3\n3\n", "1 row, but the first has 2"},
		{"Columns 1 through 2\n1 2\nColumn 4\n3\n", "column 3 is next"},
		{"Columns 1 through 2\n1 2 3\n", "3 entries"},
		{"1.0e+03 *\n1e2 3\n", "exponent of its own"},
	})
}
