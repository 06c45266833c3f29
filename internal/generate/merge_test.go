package generate

import (
	"bytes"
	"errors"
	"math/big"
	"os"
	"strings"
	"testing"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/store"
)

func merge(t *testing.T, out string, from Parts) error {
	_, err := generator(t).Merge(out, from)
	return err
}

// forge changes a coefficient of (k = 6, N = 4) and gives the row a matching hash.
func forge(t *testing.T, path string) {
	w, err := store.OpenWriter(path)
	must(t, err)
	c, err := w.Read(6, forms.Family{N: 4})
	must(t, err)
	c.Numerators[1].Add(c.Numerators[1], big.NewInt(1))
	row, err := store.NewRow(c)
	must(t, err)
	must(t, errors.Join(w.Put(row), w.Close()))
}

func TestShardsMergeToOneRun(t *testing.T) {
	var parts []string
	for index := range 3 {
		parts = append(parts, built(t, upTo(12), Shard{index, 3}))
		content(t, parts[index]) // a shard alone has no gaps
	}
	out := newPath(t)
	wantError(t, merge(t, out, Parts{Paths: parts[:2]}), "gap", "k = ")
	wantError(t, merge(t, out, Parts{Paths: append(parts[:3:3], "typo.db"), AllowGaps: true}), "typo.db does not exist")
	wantFiles(t, out)

	must(t, merge(t, out, Parts{Paths: parts[:2], AllowGaps: true}))
	_, err := generator(t).Verify(out, nil, nil)
	wantError(t, err, "lacks")
	must(t, merge(t, out, Parts{Paths: parts[2:]}))
	must(t, merge(t, out, Parts{Paths: append(parts, out)}))
	wantContent(t, out, upTo(12))
	wantFiles(t, out, out)
}

func TestMergeTakesASelection(t *testing.T) {
	out, source := newPath(t), []string{built(t, upTo(8), Shard{})}
	wantError(t, merge(t, out, Parts{Paths: source, Only: keysOf(t, upTo(9))}), "gap", "k = 9, T")
	must(t, merge(t, out, Parts{Paths: source, Only: keysOf(t, upTo(5))}))
	wantContent(t, out, upTo(5))
}

func TestMergeRefusesConflictsAndDamage(t *testing.T) {
	good, bad := built(t, upTo(6), Shard{}), built(t, upTo(7), Shard{})
	forge(t, bad)
	before := read(t, good)
	wantError(t, merge(t, newPath(t), Parts{Paths: []string{good, bad}}), "conflict", good, bad, "k = 6, N = 4")
	wantError(t, merge(t, good, Parts{Paths: []string{bad}}), "conflict")

	rotten := built(t, upTo(7), Shard{})
	execute(t, rotten, "UPDATE coefficients SET frame = x'00' WHERE k = 7 AND n = 0")
	wantError(t, merge(t, good, Parts{Paths: []string{rotten}}), rotten, "k = 7, T")
	if !bytes.Equal(read(t, good), before) {
		t.Error("a failed merge changed the database")
	}
}

func TestVerifyReportsEveryFault(t *testing.T) {
	path := built(t, upTo(8), Shard{})
	forge(t, path)
	execute(t, path, `DELETE FROM coefficients WHERE k = 8 AND n = 12;
		UPDATE coefficients SET sha256 = zeroblob(32) WHERE k = 3 AND n = 0`)
	_, err := generator(t).Verify(path, []store.Key{{K: 10, Family: forms.Family{N: 8}}}, nil)
	wantError(t, err, path, "k = 6, N = 4", "k = 8, N = 12", "k = 3, T", "k = 10, N = 8")
	if fault.ExitStatus(err) != 1 {
		t.Errorf("exit status %d", fault.ExitStatus(err))
	}
}

func TestManifest(t *testing.T) {
	path, saved := built(t, upTo(6), Shard{}), newPath(t)
	_, err := generator(t).NewManifest(path, keysOf(t, upTo(7)))
	wantError(t, err, "no sound row")
	m, err := generator(t).NewManifest(path, keysOf(t, upTo(6)))
	must(t, err)
	must(t, errors.Join(m.Save(saved), m.Save(saved)))
	m, err = ReadManifest(saved)
	must(t, err)
	verify := func() error {
		_, err := generator(t).Verify(path, nil, m)
		return err
	}
	must(t, verify())
	run(t, path, upTo(7), Shard{})
	forge(t, path)
	wantError(t, verify(), "hash differs from that in "+saved+" for 1 row: (k = 6, N = 4)", "does not list 16 release rows")

	line := "2\t4\t0\t72\t" + strings.Repeat("00", 32) + "\n"
	for _, text := range []string{line + line, line[:30], "3" + line[1:], "2\t4\n"} {
		must(t, os.WriteFile(saved, []byte(text), 0o644))
		_, err := ReadManifest(saved)
		wantError(t, err, "line", saved)
	}
}

// The nightly run compares the release rows and a few large ones; this catches most changes of content at once.
func TestCommittedManifestListsEverySystem(t *testing.T) {
	m := listed(t, "../../artifacts/manifest.tsv")
	if gaps := gapsIn(requestsFor(keysOf(t, Whole(Full)), true), m.rows.has); len(gaps) > 0 {
		t.Errorf("it lacks %s", ListKeys(gaps))
	}
	_, err := generator(t).Verify(built(t, upTo(30), Shard{}), nil, m)
	must(t, err)
}

func TestCheckGoesOnAfterAFailure(t *testing.T) {
	keys, passed := keysOf(t, upTo(9)), 0
	impossible := store.Key{K: 10, Family: forms.Family{N: forms.T}}
	g := generator(t)
	g.Threads, g.Finished = 1, func(Report) { passed++ }
	err := g.Check(append(keys, impossible))
	wantError(t, err, "1 of ", "k = 10")
	if passed != len(keys) {
		t.Errorf("%d of %d systems passed", passed, len(keys))
	}
}
