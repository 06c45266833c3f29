package generate

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/store"
)

// A part is one input of a merge.
type part struct {
	db       *store.DB
	rows     rowSet
	requests store.Requests
}

func openPart(ctx context.Context, path string) (p part, err error) {
	if p.db, err = store.Open(path); err != nil {
		return part{}, err
	}
	var entries []store.Entry
	if err = p.db.CheckStructure(ctx); err == nil {
		entries, err = p.db.AllEntries()
	}
	if err == nil {
		p.requests, err = p.db.Requests()
	}
	if err != nil {
		p.db.Close()
		return part{}, err
	}
	p.rows = newRowSet(entries)
	return p, nil
}

// narrow makes the part hold, and request, only the given systems.
func (p *part) narrow(keys []store.Key) {
	p.requests = requestsFor(keys, true)
	maps.DeleteFunc(p.rows, func(key store.Key, _ store.Entry) bool { return !p.requests[key] })
}

// ErrGap marks the failure of a merge that lacks a requested system.
var ErrGap = errors.New("gap")

// Parts is what a merge takes in.
type Parts struct {
	Paths     []string
	Only      []store.Key // if not nil, these systems in place of all that the parts' runs were asked for
	AllowGaps bool
}

// Merge adds the rows of the parts to the database at out, checking each one's hash. It changes
// nothing if a part cannot be read, if two files disagree on a row, or, unless gaps are allowed,
// if a system that was asked for is in no file.
func (g Generator) Merge(out string, from Parts) (Outcome, error) {
	w, err := g.openWorkspace(out)
	if err != nil {
		return Outcome{}, err
	}
	defer w.close()

	var parts []part
	var problems []error
	requests := requestsFor(w.oldDamaged, true)
	for _, path := range from.Paths {
		p, err := openPart(g, path)
		if err != nil {
			problems = append(problems, err)
			continue
		}
		defer p.db.Close()
		if from.Only != nil {
			p.narrow(from.Only)
		}
		parts = append(parts, p)
		for key := range p.requests {
			requests[key] = true
		}
	}
	if err := g.Err(); err != nil {
		return Outcome{}, err
	}
	all, conflicts := unite(append(w.asParts(), parts...))
	problems = append(problems, conflicts...)
	if gaps := gapsIn(requests, all.has); len(gaps) > 0 {
		report := fmt.Errorf("%w: no part has %s: %s", ErrGap, Count(len(gaps), "requested system"), ListKeys(gaps))
		if from.AllowGaps {
			g.Explain("%v", report)
		} else {
			problems = append(problems, fault.Check("%w; run the missing shards", report))
		}
	}
	if len(problems) > 0 {
		return Outcome{}, fmt.Errorf("nothing was merged into %s:\n%w", out, errors.Join(problems...))
	}
	if len(all) == len(w.oldRows) && w.current(requests) {
		return Outcome{Rows: len(all)}, nil
	}
	if err = w.absorb(parts, all); err == nil {
		for _, p := range parts {
			p.db.Close() // one may be the file that is about to be replaced
		}
		err = w.publish(requests)
	}
	return Outcome{Rows: len(w.nextRows), Added: len(w.nextRows) - len(w.oldRows)}, w.advise(err)
}

// asParts lists the rows of FILE, and the further ones that wait in FILE.partial.
func (w *workspace) asParts() []part {
	parts := []part{{db: w.old, rows: w.oldRows}}
	if w.next != nil {
		waiting := maps.Clone(w.nextRows)
		maps.DeleteFunc(waiting, func(key store.Key, _ store.Entry) bool { return w.oldRows.has(key) })
		parts = append(parts, part{db: w.next.DB, rows: waiting})
	}
	return parts
}

// unite returns the rows of all the parts, and an error for each pair of parts that disagree.
func unite(parts []part) (all rowSet, conflicts []error) {
	all = rowSet{}
	source := map[store.Key]int{}
	for i, p := range parts {
		disputed := make([][]store.Key, i)
		for _, key := range p.rows.keys() {
			if !all.has(key) {
				all[key], source[key] = p.rows[key], i
			} else if all[key] != p.rows[key] {
				disputed[source[key]] = append(disputed[source[key]], key)
			}
		}
		for j, keys := range disputed {
			if len(keys) > 0 {
				conflicts = append(conflicts, fault.Check("conflict: %s and %s differ in %s: %s; gencoeffs verify shows which is wrong",
					parts[j].db.Path(), p.db.Path(), Count(len(keys), "row"), ListKeys(keys)))
			}
		}
	}
	return all, conflicts
}

// gapsIn lists the systems that must be present and are not.
func gapsIn(requests store.Requests, present func(store.Key) bool) []store.Key {
	var gaps []store.Key
	for key, here := range requests {
		if here && !present(key) {
			gaps = append(gaps, key)
		}
	}
	slices.SortFunc(gaps, store.Key.Compare)
	return gaps
}

// absorb makes FILE.partial hold all, taking what FILE lacks from the parts.
func (w *workspace) absorb(parts []part, all rowSet) error {
	var total, done int64
	for key, entry := range all {
		if !w.oldRows.has(key) && w.nextRows[key] != entry {
			total += onDisk(entry.Bytes)
		}
	}
	if err := w.stage(total); err != nil {
		return err
	}
	for _, p := range parts {
		keys := slices.DeleteFunc(p.rows.keys(), func(key store.Key) bool { return w.nextRows[key] == all[key] })
		err := copyRows(w, p.db, keys, func(rows ...store.Row) error {
			for _, row := range rows {
				done += onDisk(row.Bytes)
			}
			w.Reach(float64(done) / float64(total))
			return w.put(rows...)
		})
		if err != nil {
			return err
		}
	}
	return nil
}
