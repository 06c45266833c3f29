package store

import (
	"bytes"
	"context"
	"database/sql"
	"errors"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/num/arith"
)

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

// randomCoefficients has numbers of both signs and of any length up to size bytes, 0 included.
func randomCoefficients(random *rand.Rand, key Key, size int) *forms.Coefficients {
	number := func() *big.Int {
		digits := make([]byte, random.IntN(size+1))
		for i := range digits {
			digits[i] = byte(random.Uint32())
		}
		return new(big.Int).SetBytes(digits)
	}
	c := &forms.Coefficients{K: key.K, Family: key.Family, Denominator: number()}
	c.Denominator.Add(c.Denominator, big.NewInt(1))
	for range key.Family.Unknowns(key.K) {
		x := number()
		if random.IntN(2) == 0 {
			x.Neg(x)
		}
		c.Numerators = append(c.Numerators, x)
	}
	return c
}

func equal(a, b *forms.Coefficients) bool {
	return a.K == b.K && a.Family == b.Family && a.Denominator.Cmp(b.Denominator) == 0 &&
		slices.EqualFunc(a.Numerators, b.Numerators, func(x, y *big.Int) bool { return x.Cmp(y) == 0 })
}

// sample has every family to weight kmax, with a few rows long enough to span pages.
func sample(kmax arith.Weight) (all []*forms.Coefficients) {
	random := rand.New(rand.NewPCG(1, uint64(kmax)))
	for k := arith.Weight(1); k <= kmax; k++ {
		for _, family := range forms.Families(k) {
			size := 20
			if family.N == 4 {
				size = 30000
			}
			all = append(all, randomCoefficients(random, Key{k, family}, size))
		}
	}
	return all
}

func write(tb testing.TB, path string, all []*forms.Coefficients) string {
	tb.Helper()
	w, err := Create(path)
	must(tb, err)
	var rows []Row
	for _, c := range all {
		row, err := NewRow(c)
		must(tb, err)
		rows = append(rows, row)
	}
	must(tb, errors.Join(w.Put(rows...), w.Close()))
	return path
}

func open(tb testing.TB, path string) *DB {
	tb.Helper()
	db, err := Open(path)
	must(tb, err)
	tb.Cleanup(func() { db.Close() })
	return db
}

func execute(tb testing.TB, path, script string) {
	tb.Helper()
	db, err := sql.Open("sqlite3", path)
	must(tb, err)
	_, err = db.Exec(script)
	must(tb, errors.Join(err, db.Close()))
}

func wantFault(t *testing.T, err error, path, words string) {
	t.Helper()
	if !errors.Is(err, fault.ErrDatabase) || !strings.Contains(err.Error(), path) || !strings.Contains(err.Error(), words) {
		t.Errorf("got %v, want a database error with %q and %q", err, path, words)
	}
}

func TestRoundTripFromManyGoroutines(t *testing.T) {
	all := sample(15)
	db := open(t, write(t, filepath.Join(t.TempDir(), "a?b#c %41&mode=rw.db"), all))
	var group sync.WaitGroup
	for _, want := range all {
		group.Go(func() {
			if got, err := db.Read(want.K, want.Family); err != nil || !equal(got, want) {
				t.Errorf("k = %d, %v does not read back: %v", want.K, want.Family, err)
			}
			if entries, err := db.Entries(want.K); err != nil || len(entries) != len(forms.Families(want.K)) {
				t.Errorf("k = %d: %d entries, %v", want.K, len(entries), err)
			}
		})
	}
	group.Wait()
	entries, err := db.AllEntries()
	must(t, errors.Join(err, db.CheckStructure(context.Background())))
	if len(entries) != len(all) || !slices.IsSortedFunc(entries, func(a, b Entry) int { return a.Key().Compare(b.Key()) }) {
		t.Errorf("%d entries for %d rows, or out of order", len(entries), len(all))
	}
	_, err = db.Read(16, forms.Family{N: 4})
	wantFault(t, err, db.Path(), "no row for k = 16, N = 4")
}

// This also notices a new driver that hides its handle, which would only show as slowness.
func TestDirectReadMatchesSelect(t *testing.T) {
	large := randomCoefficients(rand.New(rand.NewPCG(6, 6)), Key{1000, forms.Family{N: 4}}, 30000)
	all := append(sample(6), large)
	db := open(t, write(t, filepath.Join(t.TempDir(), "a.db"), all))
	if got, err := db.Read(large.K, large.Family); err != nil || !equal(got, large) {
		t.Errorf("a large row does not read back: %v", err)
	}
	conn, err := db.sql.Conn(t.Context())
	must(t, err)
	defer conn.Close()
	for rowid := range int64(len(all) + 2) { // the first and last have no row
		var want []byte
		must(t, conn.QueryRowContext(t.Context(), "SELECT (SELECT frame FROM coefficients WHERE rowid = ?)", rowid).Scan(&want))
		if got := readFrameDirectly(conn, rowid); !bytes.Equal(got, want) {
			t.Errorf("row %d: %d bytes differ from the %d selected", rowid, len(got), len(want))
		}
	}
}

func TestListingUsesOnlyTheCatalog(t *testing.T) {
	db := open(t, write(t, filepath.Join(t.TempDir(), "a.db"), sample(3)))
	var id, parent, unused int
	var plan string
	must(t, db.sql.QueryRow("EXPLAIN QUERY PLAN "+listQuery, 1, 1).Scan(&id, &parent, &unused, &plan))
	if !strings.Contains(plan, "SEARCH") || !strings.Contains(plan, "COVERING INDEX catalog") {
		t.Errorf("the plan is %q", plan)
	}
}

func TestOpenRejectsAndChangesNothing(t *testing.T) {
	good, err := os.ReadFile(write(t, filepath.Join(t.TempDir(), "good.db"), sample(4)))
	must(t, err)
	for _, c := range []struct {
		name    string
		content []byte
		script  string
		want    string
	}{
		{"missing", nil, "", "does not exist"},
		{"empty", []byte{}, "", "truncated"},
		{"text", []byte(strings.Repeat("5\t2\n", 100)), "", "not a quadl database"},
		{"foreign", nil, "CREATE TABLE t (x)", "not a quadl database"},
		{"half a header", good[:50], "", "truncated"},
		{"a byte short", good[:len(good)-1], "", "truncated"},
		{"a page short", good[:len(good)-16384], "", "truncated"},
		{"too long", append(slices.Clone(good), 0), "", "damaged"},
		{"newer", good, "PRAGMA user_version = 2", "upgrade"},
		{"no version", good, "PRAGMA user_version = 0", "damaged"},
		{"new column", good, "ALTER TABLE coefficients ADD COLUMN x", "altered"},
		{"renamed column", good, "ALTER TABLE coefficients RENAME COLUMN e TO f", "altered"},
		{"no index", good, "DROP INDEX catalog", "altered"},
		{"new view", good, "CREATE VIEW v AS SELECT 1", "altered"},
	} {
		t.Run(c.name, func(t *testing.T) {
			folder := t.TempDir()
			path := filepath.Join(folder, "x.db")
			if c.content != nil {
				must(t, os.WriteFile(path, c.content, 0o644))
			}
			if c.script != "" {
				execute(t, path, c.script)
			}
			before, _ := os.ReadFile(path)
			filesBefore, _ := os.ReadDir(folder)
			_, err := Open(path)
			wantFault(t, err, path, c.want)
			after, _ := os.ReadFile(path)
			if files, _ := os.ReadDir(folder); !bytes.Equal(before, after) || len(files) != len(filesBefore) {
				t.Error("Open changed something")
			}
		})
	}
	folder := t.TempDir()
	_, err = Open(folder)
	wantFault(t, err, folder, "not a regular file")
}

func TestReadCatchesAlteredRows(t *testing.T) {
	// At k = 5 the rows (1, -1) and (2, -1) have equally many numbers.
	const row = " WHERE k = 5 AND n = 1 AND e = -1"
	for script, want := range map[string]string{
		"UPDATE coefficients SET (size, sha256, frame) = (SELECT size, sha256, frame FROM coefficients WHERE k = 5 AND n = 2 AND e = -1)": "another system",
		"UPDATE coefficients SET sha256 = zeroblob(32)":                       "SHA-256",
		"UPDATE coefficients SET sha256 = x'00'":                              "hash",
		"UPDATE coefficients SET size = size + 8":                             "size",
		"UPDATE coefficients SET size = 1 << 60":                              "size",
		"UPDATE coefficients SET frame = x''":                                 "no zstd frame",
		"UPDATE coefficients SET frame = substr(frame, 1, length(frame) - 1)": "decompress",
		"UPDATE coefficients SET frame = unhex(hex(frame) || hex(frame))":     "decompress",
	} {
		path := write(t, filepath.Join(t.TempDir(), "x.db"), sample(5))
		execute(t, path, script+row)
		_, err := open(t, path).Read(5, forms.Family{N: 1, E: -1})
		wantFault(t, err, path, want)
	}
}

func TestFlippedBytesNeverGiveWrongCoefficients(t *testing.T) {
	all := sample(4)
	path := write(t, filepath.Join(t.TempDir(), "x.db"), all)
	good, err := os.ReadFile(path)
	must(t, err)
	random := rand.New(rand.NewPCG(2, 2))
	trials, noticed := 600, 0
	if testing.Short() {
		trials = 60
	}
	for range trials {
		bad, at := slices.Clone(good), 0
		// Most of the file is digits or empty; a page's structure is at its two ends.
		for at = random.IntN(len(bad)); bad[at] == 0 || at%16384 > 200 && at%16384 < 15000 && random.IntN(20) > 0; {
			at = random.IntN(len(bad))
		}
		bad[at] ^= 1 << random.IntN(8)
		must(t, os.WriteFile(path, bad, 0o644))
		db, problems := Open(path)
		if problems == nil {
			_, problems = db.AllEntries()
			for _, want := range all {
				got, err := db.Read(want.K, want.Family)
				problems = errors.Join(problems, err)
				if err == nil && !equal(got, want) {
					t.Fatalf("a flip at byte %d changed k = %d, %v unnoticed", at, want.K, want.Family)
				}
			}
			db.Close()
		}
		if problems != nil {
			noticed++
			wantFault(t, problems, path, "")
		}
	}
	if noticed < trials/4 {
		t.Errorf("only %d of %d flips hit anything that is read", noticed, trials)
	}
}

func TestReaderOutlivesReplacement(t *testing.T) {
	folder, old := t.TempDir(), sample(4)
	db := open(t, write(t, filepath.Join(folder, "x.db"), old))
	must(t, os.Rename(write(t, filepath.Join(folder, "y.db"), sample(6)), db.Path()))
	for _, want := range old {
		if got, err := db.Read(want.K, want.Family); err != nil || !equal(got, want) {
			t.Fatalf("k = %d, %v: %v", want.K, want.Family, err)
		}
	}
}

func TestLocate(t *testing.T) {
	root, err := filepath.EvalSymlinks(t.TempDir())
	must(t, err)
	touch := func(path string) string {
		must(t, errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, nil, 0o644)))
		return path
	}
	t.Chdir(root)
	t.Setenv("QUADL_DB", "")
	t.Setenv("XDG_DATA_HOME", filepath.Join(root, "data"))
	link := filepath.Join(root, "link")
	must(t, os.Symlink(touch(filepath.Join(root, "prefix/bin/query")), link))
	expect := func(want string) {
		t.Helper()
		if got, ok := locate(link); got != want || ok != (want != "") {
			t.Errorf("got %q, %v; want %q", got, ok, want)
		}
	}
	expect("")
	expect(touch(filepath.Join(root, "data/quadl/coeffs.db")))
	expect(touch(filepath.Join(root, "prefix/share/quadl/coeffs.db")))
	expect(touch(filepath.Join("artifacts", "coeffs.db")))
	t.Setenv("QUADL_DB", "missing.db")
	expect("missing.db")
}

// The benchmarks use a file with as many rows as the release, one of them of the top size.
func benchmarkFile(b *testing.B) string {
	random := rand.New(rand.NewPCG(3, 3))
	all := []*forms.Coefficients{randomCoefficients(random, Key{1000, forms.Family{N: 4}}, 24000)}
	for k := arith.Weight(1); k < 280; k++ {
		for _, family := range forms.Families(k) {
			all = append(all, randomCoefficients(random, Key{k, family}, 200))
		}
	}
	return write(b, filepath.Join(b.TempDir(), "x.db"), all)
}

func BenchmarkOpenAndList(b *testing.B) {
	for path := benchmarkFile(b); b.Loop(); {
		db, err := Open(path)
		must(b, err)
		_, err = db.Entries(101)
		must(b, errors.Join(err, db.Close()))
	}
}

func BenchmarkRead2MB(b *testing.B) {
	for db := open(b, benchmarkFile(b)); b.Loop(); {
		_, err := db.Read(1000, forms.Family{N: 4})
		must(b, err)
	}
}
