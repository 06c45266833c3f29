package batch

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/notation"
)

// integers is a column whose arguments are the integers that parse reads.
func integers(name string, holds Content, parse func(name, text string) (int64, error), aliases ...string) Column {
	return Column{Name: name, Aliases: aliases, Holds: holds, Parse: func(text string) (notation.Argument, error) {
		n, err := parse(name, text)
		return notation.IntegerArgument(n), err
	}}
}

var (
	columnD = integers("D", Discriminant, notation.ParseDiscriminant, "disc", "discriminant", "δ")
	columnK = integers("k", Number, func(_, text string) (int64, error) {
		k, err := notation.Weights{}.Parse(text)
		return int64(k), err
	}, "weight")
	columnLabel = Column{Name: "label", Aliases: []string{"conrey", "orbit"}, Holds: Character, Parse: func(text string) (notation.Argument, error) {
		characters, err := notation.ParseCharacters(text)
		return notation.Argument{Given: true, Characters: characters}, err
	}}
)

func from(source Source, column Column) Column {
	column.From = source
	return column
}

func pairColumns() []Column { return []Column{columnD, columnK} }

func readAll(r io.Reader) (pairs string, faults []string) { return readRows(pairColumns(), r) }

// readRows gives the rows as "D k;" and the faults as "line: message", leaving out notes.
func readRows(columns []Column, r io.Reader) (_ string, faults []string) {
	var pairs strings.Builder
	for reader := NewReader(columns, r); ; {
		entry, err := reader.Next()
		switch {
		case errors.Is(err, io.EOF):
			return pairs.String(), faults
		case err != nil:
			return pairs.String(), append(faults, "fatal: "+err.Error())
		case entry.Err != nil:
			faults = append(faults, fmt.Sprintf("%d: %v", entry.Line, entry.Err))
		case entry.Note == "":
			pairs.WriteString(strings.Trim(fmt.Sprint(entry.Arguments), "[]") + ";")
		}
	}
}

func encode(e encoding.Encoding, text string) string {
	encoded, _ := e.NewEncoder().String(text)
	return encoded
}

const cleanPairs = "5 2;-23 3;1000001 4;"

var savedForms = map[string]string{
	"spaces":             "5 2\n  -23   3 \n1000001 4",
	"tabs":               "5\t\t2\n-23\t3\t\n1000001\t4\n",
	"commas":             "5,2\n-23, 3,\n1000001,\t4\n",
	"semicolons":         "5;2\n-23 ; 3\n1000001;4;;\n",
	"statements":         "5, 2;\n-23 3;\n1000001 4,\n",
	"quoted":             "\"D\",\"k\"\n\"5\",\"2\"\n'-23','3'\n“1000001” “4”\n",
	"quoted lines":       "\"D,k\"\n\"5,2\"\n\"-23 3\"\n\"[1000001, 4]\"\n",
	"text cells":         "=\"5\",2\n'-23,3\n1000001,4\n",
	"CRLF":               "5 2\r\n-23 3\r\r\n1000001 4\r\n\x1a",
	"CR":                 "D k\r5 2\r-23 3\r1000001 4\r",
	"Unicode line ends":  "5 2\u2028-23 3\u00851000001 4",
	"header":             "d K\n5 2\n-23 3\n1000001 4\n",
	"k first":            "Weight k;Discriminant (D)\n2;5\n3;-23\n4;1000001\n",
	"other columns":      "id,k,note,D\n1,2,\"a, b; c\",5\n2,3,item #2,-23\n3,4,\"two\n8,8,8,8\nlines\",1000001\n",
	"remarks":            "D k note\n5 2 golden ratio\n-23 3\n1000001 4 x\n",
	"data frame":         ",D,k\n0,5,2\n1,-23,3\n2,1000001,4\n",
	"own output":         "D\tk\tvalue\n5\t2\t-2/5\n-23\t3\t-48\n1000001\t4\t1\n",
	"title":              "Pairs of D and k for table 2\n\n5 2\n-23 3\n1000001 4\n",
	"title with number":  "Table 2,\nk,D\n2,5\n3,-23\n4,1000001\n",
	"title with comma":   "D, k pairs\nMy test values (D, k)\n5 2\n-23 3\n1000001 4\n",
	"code fence":         "```csv\n5,2\n-23,3\n1000001,4\n```\n",
	"Excel's hint":       "sep=;\nD;k\n5;2\n;\n-23;3\n1000001;4\n",
	"comments":           "# test\n5 2 # real\n\\\\ GP\n% TeX\n-23 3 // C\n\"# a, b\"\n####\n1000001 4\n",
	"header in comment":  "# k D\n2 5\n3 -23\n4 1000001\n",
	"wide comment":       "# id\tk\tD\n1\t2\t5\n2\t3\t-23\n3\t4\t1000001\n",
	"joined files":       "\ufeffD,k\n5,2\n\ufeffk,D\n3,-23\n4,1000001\n",
	"Markdown":           "| D | k |\n|---|---|\n| 5 | 2 |\n| -23 | 3 |\n| 1000001 | 4 |\n",
	"minus signs":        "5\u00a02\n−23 3\n\u200e1000001 4\n",
	"code page":          "Donn\xe9es\n5 2\n\x9623 3\n1\xa0000\xa0001;4\n",
	"floats":             "5.0,2.00\n-2.300000000000000000e+01 3.000000000000000000e+00\n1000001,0;4,0\n",
	"thousands":          "5,2\n-23,3\n\"1,000,001\",4\n",
	"expressions":        "(2+3) (1+1)\n-5^2+2,3\n10^6 + 1 4\n",
	"GP":                 "[5, 2]\n[-23,3];\n[10^6+1, 4]~\n",
	"GP list":            "[[5, 2], [-23, 3], [1000001, 4]]\n",
	"GP list over lines": "[[5, 2],\n [-23, 3],\n [1000001, 4]]\n",
	"GP matrix":          "[5, 2; -23, 3; 1000001, 4]\n",
	"Python":             "[(5, 2), (-23, 3)]\n(1000001, 4),\n",
	"UTF-16LE":           encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "D\tk\r\n5\t2\r\n−23\t3\r\n1000001\t4\r\n"),
	"UTF-16BE":           encode(unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "5 2\n−23 3\n1000001 4"),
	"bare UTF-16LE":      encode(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), "Δ k\n5 2\n-23 3\n1000001 4"),
	"bare UTF-16BE":      encode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "5 2\n-23 3\n1000001 4"),
	"UTF-32":             encode(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), "5 2\n-23 3\n1000001 4"),
}

func TestSavedFormsGiveTheCleanPairs(t *testing.T) {
	for name, text := range savedForms {
		if pairs, faults := readAll(strings.NewReader(text)); pairs != cleanPairs || faults != nil {
			t.Errorf("%s: got %s with the faults %q", name, pairs, faults)
		}
	}
}

func TestLineEndsSplitAcrossReads(t *testing.T) {
	pairs, faults := readAll(iotest.OneByteReader(strings.NewReader("5 2\r\n\r\n−23 3\r\nx\r\n1000001 4")))
	if pairs != cleanPairs || len(faults) != 1 || !strings.HasPrefix(faults[0], "4: ") {
		t.Errorf("got %s with the faults %q", pairs, faults)
	}
}

var badLines = map[string]string{
	"1.23457E+11,2": "rounded", "1,23457E+11;2": "rounded", "1E+12 2": "rounded", "5.000;2": "ambiguous",
	"1,001;2": "ambiguous", "\"5,000\",2": "ambiguous", "(23),3": "ambiguous", "2024-01-02,2": "date",
	"1,001": "thousands", "\"5,200\"": "only", "1,000,001,2": "4 columns", "1 000 001 2": "4 columns",
	"5 2 -2/5": "3 columns", "5": "only", "5,": "only", "abc 2": "not a number", "5 x": "not a number",
	"5.5 2": "not an integer", "5 -1": "1−s", "9^9^9 2": "too large", "10² 2": "not a number", "23-,3": "not a number",
	"#N/A,2": "not a number", "#REF!,2": "not a number", "#####,2": "not a number", "\"5,2": "quotation",
	"[5, 2, 3]": "3 columns", `{"D": 5, "k": 2}`: "not a number",
	strings.Repeat("(", 99) + "5 2":      "nested",
	strings.Repeat("1", 3*MaxLineLength): "longer than",
}

func TestBadLineIsReportedAndTheRestRead(t *testing.T) {
	for line, cause := range badLines {
		for number, text := range map[int]string{1: line + "\n5 2\n8 4\n", 2: "5 2\n" + line + "\n8 4\n"} {
			pairs, faults := readAll(strings.NewReader(text))
			if pairs != "5 2;8 4;" || len(faults) != 1 ||
				!strings.HasPrefix(faults[0], fmt.Sprint(number, ": ")) || !strings.Contains(faults[0], cause) {
				t.Errorf("%s on line %d: got %s with the faults %q", notation.Quote(line), number, pairs, faults)
			}
		}
	}
}

var unreadable = map[string]string{
	"k,N\n12,8\n": "unclear", "D h\n5 1\n": "unclear", "|D|,k\n8,3\n": "unclear", "D,1-k\n5,1\n": "unclear",
	"# columns are k, D\n12 8\n": "unclear", "List of k and D\n12 8\n": "unclear",
	"D,d,k\n5,8,2\n": "more than one", "PK\x03\x04\n5 2\n": "workbook", "some words\n": "no pair", "\x00\x00\x00": "middle",
	"id,D,k\n1,5\n": "columns", "id D k\n1 5\n": "columns", "D,k,note\n1,101,2,x\n": "columns",
	"id,D,k\nTotal,13,6\n": "totals", "id,D,k\n1,,2\n": "empty", "D,k,note\n5,2,\"x\n8,4,y\n": "not closed by line 3",
}

func TestColumnsAreNeverGuessed(t *testing.T) {
	for text, cause := range unreadable {
		pairs, faults := readAll(strings.NewReader(text))
		if pairs != "" || len(faults) == 0 || !strings.Contains(faults[len(faults)-1], cause) {
			t.Errorf("%q: got %q with the faults %q", text, pairs, faults)
		}
	}
}

// stalled stands for a pipe on which nothing more has been sent.
type stalled struct{ t *testing.T }

func (s stalled) Read([]byte) (int, error) {
	s.t.Error("the reader waited for more input")
	return 0, io.EOF
}

func TestNoReadBeyondTheLine(t *testing.T) {
	for _, text := range []string{
		"5 2\n", "5 2\r", "D,k\r\n5,2\r\n", "x 2\n", "x 2\r\n", strings.Repeat("1", MaxLineLength+1),
		encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "5 2\n"),
	} {
		entry, err := NewReader(pairColumns(), io.MultiReader(strings.NewReader(text), stalled{t})).Next()
		if err != nil || entry.Err == nil && entry.Arguments[0].N != 5 {
			t.Errorf("%s: got %v, %v", notation.Quote(text), entry, err)
		}
	}
}

func FuzzReader(f *testing.F) {
	for _, seeds := range []map[string]string{savedForms, pastedPairs, lists} {
		for _, text := range seeds {
			f.Add(text)
		}
	}
	for _, seeds := range []map[string]string{badLines, unreadable} {
		for text := range seeds {
			f.Add(text[:min(len(text), 200)])
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		columns := pairColumns()
		if len(text)%2 == 1 {
			columns = singleColumn()
		}
		for reader, line := NewReader(columns, strings.NewReader(text)), 1; ; {
			entry, err := reader.Next()
			if err != nil {
				if !errors.Is(err, io.EOF) && !errors.Is(err, fault.ErrInput) {
					t.Fatalf("the error %v has no kind", err)
				}
				return
			}
			if entry.Line < line || entry.Line > len(text) {
				t.Fatalf("line %d follows line %d", entry.Line, line)
			}
			line = entry.Line
			if entry.Err != nil {
				if !errors.Is(entry.Err, fault.ErrInput) {
					t.Fatalf("the error %v has no kind", entry.Err)
				}
			} else if a := entry.Arguments; entry.Note == "" && (!a[0].Given || a[1].Given != (columns[1].From == InRow)) {
				t.Fatalf("%v has other arguments than its columns", entry)
			}
		}
	})
}

func BenchmarkReader(b *testing.B) {
	reader := NewReader(pairColumns(), strings.NewReader(strings.Repeat("-12345679 13\n", b.N)))
	for range b.N {
		if entry, err := reader.Next(); err != nil || entry.Err != nil {
			b.Fatal(entry, err)
		}
	}
}
