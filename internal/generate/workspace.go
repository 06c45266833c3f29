package generate

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/store"
)

// A workspace builds the next version of a database, FILE, beside it:
//
//	FILE.lock         held by the one run that may write; FILE.lease on a disk without locks
//	FILE.partial      the rows of FILE and those finished since; renamed to FILE at the end
//	FILE.partial.new  a FILE.partial being made; never read
//
// FILE itself is only read, so a run may die at any moment.
type workspace struct {
	Generator
	out, partial string
	lock         lock

	old         *store.DB // FILE, or nil
	oldRows     rowSet    // its sound rows
	oldDamaged  []store.Key
	oldRequests store.Requests

	next     *store.Writer // FILE.partial, or nil
	nextRows rowSet
}

// A rowSet gives the size and hash of some rows.
type rowSet map[store.Key]store.Entry

func (s rowSet) has(key store.Key) bool { _, ok := s[key]; return ok }

func (s rowSet) add(rows ...store.Row) {
	for _, row := range rows {
		s[row.Key()] = row.Entry
	}
}

func (s rowSet) keys() []store.Key { return slices.SortedFunc(maps.Keys(s), store.Key.Compare) }

// openWorkspace takes the lock and finds what FILE and an earlier run's FILE.partial hold.
func (g Generator) openWorkspace(out string) (*workspace, error) {
	if err := store.Usable(); err != nil {
		return nil, err
	}
	target, err := prepareTarget(out)
	if err != nil {
		return nil, err
	}
	w := &workspace{Generator: g, out: target, partial: target + ".partial", oldRequests: store.Requests{}, nextRows: rowSet{}}
	if w.lock, err = g.lock(target); err != nil {
		return nil, fmt.Errorf("cannot lock %s for writing: %w", out, err)
	}
	removeDatabase(w.partial + ".new")
	if err = w.openOld(); err == nil {
		err = w.resume()
	}
	if err != nil {
		w.close()
		return nil, err
	}
	return w, nil
}

func (w *workspace) close() {
	if w.old != nil {
		w.old.Close()
	}
	if w.next != nil {
		w.next.Close()
	}
	w.lock.release()
}

// openOld refuses a FILE whose rows cannot all be listed: replacing it might drop some unseen.
func (w *workspace) openOld() (err error) {
	if !exists(w.out) {
		return nil
	}
	if w.old, err = store.Open(w.out); err != nil {
		return err
	}
	if w.oldRows, w.oldDamaged, err = w.audit(w.old); err == nil {
		w.oldRequests, err = w.old.Requests()
	}
	if errors.Is(err, fault.ErrDatabase) {
		return fmt.Errorf("%w; to keep the rows that are still sound, rename it to %s and run this again", err, w.partial)
	}
	return err
}

// has reports whether a sound row for the system is at hand.
func (w *workspace) has(key store.Key) bool { return w.oldRows.has(key) || w.nextRows.has(key) }

// current reports whether FILE is sound, records these requests, and has no rows waiting to join it.
func (w *workspace) current(requests store.Requests) bool {
	return w.old != nil && w.next == nil && len(w.oldDamaged) == 0 && maps.Equal(w.withOld(requests), w.oldRequests)
}

// withOld is the requests together with those that FILE records.
func (w *workspace) withOld(requests store.Requests) store.Requests {
	all := maps.Clone(w.oldRequests)
	all.Add(requests)
	return all
}

// stage makes FILE.partial hold all the sound rows of FILE, if the disk has room for more bytes too.
func (w *workspace) stage(more int64) error {
	var lacking []store.Key
	var copied int64
	for _, key := range w.oldRows.keys() {
		if w.nextRows[key] != w.oldRows[key] {
			lacking = append(lacking, key)
			copied += onDisk(w.oldRows[key].Bytes)
		}
	}
	if err := checkDisk(filepath.Dir(w.out), more); err != nil {
		return err
	}
	noRoom := checkDisk(filepath.Dir(w.out), more+copied)
	if noRoom != nil && w.next == nil {
		noRoom = fmt.Errorf("%w. Of that, %s is a copy of %s: if no program is reading it, rename it to %s and run this again",
			noRoom, job.Size(float64(copied)), w.out, w.partial)
	}
	switch {
	case w.next == nil && w.old != nil && len(w.oldDamaged) == 0:
		w.nextRows = maps.Clone(w.oldRows)
		return w.startPartial(func(path string) error {
			if cloneFile(w.out, path) == nil {
				return nil
			}
			os.Remove(path)
			if noRoom != nil {
				return noRoom
			}
			return copyFile(w, w.out, path)
		})
	case noRoom != nil:
		return noRoom
	case w.next != nil:
		return copyRows(w, w.old, lacking, w.put)
	}
	return w.startPartialFrom(w.old, w.oldRows)
}

// put adds rows to FILE.partial. Once it returns they are safe.
func (w *workspace) put(rows ...store.Row) error {
	if err := w.lock.held(); err != nil {
		return err
	}
	if err := w.next.Put(rows...); err != nil {
		return err
	}
	w.nextRows.add(rows...)
	return nil
}

// publish replaces FILE in one step. Requests are recorded only now, so that a wide run that was
// given up leaves no gaps in the file of a narrower one. Every row that is held counts as requested.
func (w *workspace) publish(requests store.Requests) error {
	if err := w.lock.held(); err != nil {
		return err
	}
	requests = w.withOld(requests)
	requests.Add(requestsFor(w.nextRows.keys(), true))
	if err := w.next.SetRequests(requests); err != nil {
		return err
	}
	err := w.next.Close()
	w.next = nil
	if err != nil {
		return writeFailure(err)
	}
	if w.old != nil {
		w.old.Close() // Windows cannot rename over an open file
	}
	return replace(w.partial, w.out)
}

// advise adds what to do about a run that stopped early.
func (w *workspace) advise(err error) error {
	if errors.Is(err, store.ErrWrite) {
		return fmt.Errorf("%w; if the disk is full, free some space and run the same command again: finished rows are kept", err)
	}
	if errors.Is(err, context.Canceled) && w.next != nil {
		w.Explain("%s has %s; run the same command again to resume", w.partial, Count(len(w.nextRows), "finished row"))
	}
	return err
}
