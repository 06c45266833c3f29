package generate

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/store"
	"github.com/quadl/quadl/internal/sturm"
)

// Record solves those of the systems that the manifest at path does not list, and adds their hashes
// to it. It keeps no rows. The file is replaced in one step as each is proved, so an interrupted run
// loses only the systems that it was solving.
func (g Generator) Record(path string, keys []store.Key) (Outcome, error) {
	path, err := prepareTarget(path)
	if err != nil {
		return Outcome{}, err
	}
	lock, err := g.lock(path)
	if err != nil {
		return Outcome{}, fmt.Errorf("cannot lock %s for writing: %w", path, err)
	}
	defer lock.release()
	m := &Manifest{path, rowSet{}}
	if exists(path) {
		if m, err = ReadManifest(path); err != nil {
			return Outcome{}, err
		}
	}
	before, todo := len(m.rows), slices.DeleteFunc(slices.Clone(keys), m.rows.has)
	if _, err := g.admit(todo); err != nil {
		return Outcome{}, err
	}
	err = g.solveAll(todo, func(rows ...store.Row) error {
		if err := lock.held(); err != nil {
			return err
		}
		m.rows.add(rows...)
		return m.write(path+".new", path)
	})
	return Outcome{Rows: len(m.rows), Added: len(m.rows) - before}, err
}

// Sample picks count large systems that the manifest lists, from among some. Successive days get
// different ones, until all have had their turn. A large system costs at least 1/30 as much as the
// costliest that fits the memory. The release profile, which is built whole each night, is left out
// unless nothing else is listed.
func (g Generator) Sample(m *Manifest, among []store.Key, day, count int) ([]store.Key, error) {
	keys := slices.DeleteFunc(slices.Clone(among), func(key store.Key) bool {
		return !m.rows.has(key) || sturm.Estimate(key.K, key.Family).Memory > g.Memory
	})
	if others := slices.DeleteFunc(slices.Clone(keys), Release.includes); len(others) > 0 {
		keys = others
	}
	if len(keys) == 0 {
		return nil, fault.Input("%s lists none of the chosen systems that fit the memory; add some with gencoeffs record", m.path)
	}
	slices.SortStableFunc(keys, func(a, b store.Key) int { return cmp.Compare(shardCost(b), shardCost(a)) })
	count = min(count, len(keys))
	large := count
	for large < len(keys) && 30*shardCost(keys[large]) >= shardCost(keys[0]) {
		large++
	}
	keys = keys[:large]
	slices.SortFunc(keys, func(a, b store.Key) int { // by hash, which mixes the weights and families
		first, second := m.rows[a].SHA256, m.rows[b].SHA256
		return bytes.Compare(first[:], second[:])
	})
	sample := slices.Concat(keys, keys)[day%len(keys)*count%len(keys):][:count]
	slices.SortFunc(sample, store.Key.Compare)
	return sample, nil
}

// Recheck solves listed systems again, and fails if any hash differs from the manifest's.
func (g Generator) Recheck(m *Manifest, keys []store.Key) error {
	if _, err := g.admit(keys); err != nil {
		return err
	}
	solved := rowSet{}
	err := g.solveAll(keys, func(rows ...store.Row) error {
		solved.add(rows...)
		return nil
	})
	return cmp.Or(m.compare(solved), err)
}
