package batch

import (
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func characterColumn() []Column { return []Column{columnLabel, from(InFlag, columnK)} }

func TestSampleDownloads(t *testing.T) {
	paths, _ := filepath.Glob("../../../testdata/lists/[fc]*")
	for _, path := range paths {
		text, err := os.ReadFile(path)
		columns, want := singleColumn(), "-23 0;-84 0;"
		if strings.HasPrefix(filepath.Base(path), "characters") {
			columns, want = characterColumn(), "13.b 0;13.c 0;"
		}
		for copies := 1; copies <= 2; copies++ { // joined files too
			rows, faults := readRows(columns, strings.NewReader(strings.Repeat(string(text), copies)))
			if rows != strings.Repeat(want, copies) || faults != nil || err != nil {
				t.Errorf("%s, %d times: got %s with the faults %q, %v", path, copies, rows, faults, err)
			}
		}
	}
	if len(paths) < 10 {
		t.Errorf("only %d samples were found", len(paths))
	}
}

// A shown is a column of a search page, with its cell in each row.
type shown struct {
	key, title string
	cells      []string
}

var downloadFormats = map[string]struct{ comment, layout, record string }{
	"GP":    {`\\`, "columns = [%s];\ndata = {[\n%s\n]};\nf(row) =\n{\n    out = [1, 5];\n}\n", "[%s]"},
	"Sage":  {"#", "ZZx.<x> = ZZ[]\ncolumns = [%s]\ndata = [\n%s\n]\ndef f(row):\n    return [1, 5]\n", "[%s]"},
	"Magma": {"//", "columns := [*%s*];\ndata := [*\n%s\n*];\nfunction f(row)\n    return [1, 5];\nend function;\n", "[*%s*]"},
	"GAP":   {"#", "columns := [%s];\ndata := [\n%s\n];\nf := function(row)\n    return [1, 5];\nend;\n", "[%s]"},
	"Oscar": {"#", "columns = [%s]\ndata = [\n%s\n]\nfunction f(row)\n    return [1, 5]\nend\n", "[%s]"},
	"Text":  {comment: "#"},
	"CSV":   {},
}

func writeDownload(format string, columns []shown) string {
	var keys, titles, links, lines []string
	rows := make([][]string, len(columns[0].cells))
	for _, c := range columns {
		keys, titles = append(keys, `"`+c.key+`"`), append(titles, c.title)
		links = append(links, fmt.Sprintf(`=HYPERLINK("https://example.org/%s#top", "%[1]s")`, c.key))
		for i, cell := range c.cells {
			if format == "CSV" {
				cell = strings.Trim(cell, `"`)
			}
			rows[i] = append(rows[i], cell)
		}
	}
	if format == "CSV" {
		var text strings.Builder
		_ = csv.NewWriter(&text).WriteAll(append([][]string{links}, rows...))
		return text.String()
	}
	f := downloadFormats[format]
	head := fmt.Sprintf("\n%s Things downloaded from the LMFDB on 1 May 2025.\n%[1]s    [%s]\n\n", f.comment, strings.Join(titles, ", "))
	foot := fmt.Sprintf("\n%s Label\n%[1]s [Degree, Signature]\n", f.comment)
	for _, row := range rows {
		if format == "Text" {
			lines = append(lines, strings.Join(row, "\t"))
		} else {
			lines = append(lines, fmt.Sprintf(f.record, strings.Join(row, ", ")))
		}
	}
	if format == "Text" {
		return head + strings.Join(lines, "\n") + foot
	}
	return head + fmt.Sprintf(f.layout, strings.Join(keys, ", "), strings.Join(lines, ",\n")) + foot
}

// eachDownload writes every subset of the columns, in both orders and in every format.
func eachDownload(all []shown, visit func(has func(keys ...string) bool, text string)) {
	for subset := 1; subset < 1<<len(all); subset++ {
		var columns []shown
		for i, c := range all {
			if subset>>i&1 == 1 {
				columns = append(columns, c)
			}
		}
		has := func(keys ...string) bool {
			return slices.ContainsFunc(columns, func(c shown) bool { return slices.Contains(keys, c.key) })
		}
		for range 2 {
			slices.Reverse(columns)
			for format := range downloadFormats {
				visit(has, writeDownload(format, columns))
			}
		}
	}
}

// The last field is cubic, and is refused if any column shows that.
func TestFieldsWithAnyColumns(t *testing.T) {
	eachDownload([]shown{
		{"label", "Label", []string{`"2.0.84.1"`, `"2.2.5.1"`, `"3.1.23.1"`}},
		{"coeffs", "Polynomial", []string{"[21, 0, 1]", "[-1, -1, 1]", "[1, 0, -1, 1]"}},
		{"degree", "Degree", []string{"2", "2", "3"}},
		{"signature", "Signature", []string{"[0, 1]", "[2, 0]", "[1, 1]"}},
		{"disc", "Discriminant", []string{"-84", "5", "-23"}},
		{"rd", "Root discriminant", []string{"9.165", "2.236", "2.844"}},
		{"galois_label", "Galois group", []string{`"2T1"`, `"2T1"`, `"3T2"`}},
		{"class_group", "Class group", []string{"[2, 2]", "[]", "[]"}},
	}, func(has func(...string) bool, text string) {
		want, cause := "-84 0;5 0;", "degree 3"
		if !has("label", "coeffs", "disc") {
			want, cause = "", "give no D"
		} else if !has("label", "coeffs", "degree", "signature", "galois_label") {
			want, cause = want+"-23 0;", ""
		}
		expect(t, singleColumn(), text, want, cause)
	})
}

func TestCharactersWithAnyColumns(t *testing.T) {
	eachDownload([]shown{
		{"label", "Orbit label", []string{`"1.a"`, `"13.b"`, `"13.e"`}},
		{"conrey", "Conrey labels", []string{"[1, 1, 1, 1]", "[13, 12, 12, 1]", "[13, 4, 10, 2]"}},
		{"modulus", "Modulus", []string{"1", "13", "13"}},
		{"order", "Order", []string{"1", "2", "6"}},
		{"is_even", "Parity", []string{"true", "true", "true"}},
	}, func(has func(...string) bool, text string) {
		if has("label", "conrey") {
			expect(t, characterColumn(), text, "1.a 0;13.b 0;13.e 0;", "")
		} else {
			expect(t, characterColumn(), text, "", "give no label")
		}
	})
}

func TestADownloadNeedsTheWeight(t *testing.T) {
	eachDownload([]shown{{"disc", "Discriminant", []string{"5"}}, {"degree", "Degree", []string{"2"}}},
		func(_ func(...string) bool, text string) { expect(t, pairColumns(), text, "", "--k") })
}

func TestCoefficientsAreNoDiscriminants(t *testing.T) {
	expect(t, singleColumn(), "\"[6, -1, 1]\",-23\n", "", "2 columns")
	expect(t, singleColumn(), "[6, -1, 1]\t-23\n", "", "2 columns")
	expect(t, singleColumn(), "coeffs,h\n\"[6, -1, 1]\",3\n\"[0, 1]\",1\n", "-23 0;1 0;", "")
	expect(t, singleColumn(), "coeffs,disc\n\"[6, -1, 1]\",-24\n", "", "not the same field")
	expect(t, singleColumn(), "disc,h\n,5\n", "", "empty")
}

// expect reads a text, whose faults must name the cause, or be none if that is empty.
func expect(t *testing.T, columns []Column, text, want, cause string) {
	t.Helper()
	rows, faults := readRows(columns, strings.NewReader(text))
	if rows != want || (faults == nil) != (cause == "") || !strings.Contains(fmt.Sprint(faults), cause) {
		t.Fatalf("%s\ngot %q with the faults %q", text, rows, faults)
	}
}
