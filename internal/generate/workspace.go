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
	"github.com/quadl/quadl/internal/store"
)

// A workspace builds the next version of a database, FILE, beside it:
//
//	FILE.lock         held by the one run that may write
//	FILE.partial      the rows of FILE and those finished since; renamed to FILE at the end
//	FILE.partial.new  a FILE.partial being made; never read
//
// FILE itself is only read, so a run may die at any moment.
type workspace struct {
	out, partial string
	options      Options
	unlock       func()

	old         *store.DB // FILE, or nil
	oldRows     rowSet    // its sound rows
	oldDamaged  []store.Key
	oldRequests store.Requests

	next     *store.Writer // FILE.partial, or nil
	nextRows rowSet
}

type rowSet map[store.Key]store.Entry

func (s rowSet) has(key store.Key) bool { _, ok := s[key]; return ok }

func (s rowSet) keys() []store.Key { return slices.SortedFunc(maps.Keys(s), store.Key.Compare) }

// openWorkspace takes the lock and finds what FILE and an earlier run's FILE.partial hold.
func openWorkspace(ctx context.Context, out string, o Options) (*workspace, error) {
	if out == "" || os.IsPathSeparator(out[len(out)-1]) {
		return nil, fault.Input("--out needs the name of a file, such as artifacts/coeffs.db")
	}
	if err := os.MkdirAll(filepath.Dir(out), 0o777); err != nil {
		return nil, fmt.Errorf("cannot make the folder for %s: %w", out, err)
	}
	target, err := followLinks(out)
	if err != nil {
		return nil, fmt.Errorf("cannot write %s: %w", out, err)
	}
	if info, err := os.Stat(target); err == nil && !info.Mode().IsRegular() {
		return nil, fault.Input("%s is not a regular file; --out needs a name such as artifacts/coeffs.db", out)
	}
	w := &workspace{out: target, partial: target + ".partial", options: o, oldRequests: store.Requests{}, nextRows: rowSet{}}
	w.unlock, err = lockFile(ctx, target+".lock", func() { o.notef("another run is writing %s; waiting for it to end", out) })
	if err != nil {
		return nil, fmt.Errorf("cannot lock %s for writing: %w", out, err)
	}
	removeDatabase(w.partial + ".new")
	if err = w.openOld(ctx); err == nil {
		err = w.resume(ctx)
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
	w.unlock()
}

// openOld refuses a FILE whose rows cannot all be listed: replacing it might drop some unseen.
func (w *workspace) openOld(ctx context.Context) (err error) {
	if !exists(w.out) {
		return nil
	}
	if w.old, err = store.Open(w.out); err != nil {
		return err
	}
	if w.oldRows, w.oldDamaged, err = audit(ctx, w.old, w.options); err == nil {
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

func (w *workspace) withOld(requests store.Requests) store.Requests {
	all := maps.Clone(w.oldRequests)
	all.Add(requests)
	return all
}

// stage makes FILE.partial hold all the sound rows of FILE, if the disk has room for more bytes too.
func (w *workspace) stage(ctx context.Context, more int64) error {
	var lacking []store.Key
	for _, key := range w.oldRows.keys() {
		if w.nextRows[key] != w.oldRows[key] {
			lacking = append(lacking, key)
			more += onDisk(w.oldRows[key].Bytes)
		}
	}
	if err := checkDisk(filepath.Dir(w.out), more); err != nil {
		return err
	}
	switch {
	case w.next != nil:
		return copyRows(ctx, w.old, lacking, w.put)
	case w.old != nil && len(w.oldDamaged) == 0:
		w.nextRows = maps.Clone(w.oldRows)
		return w.startPartial(func(path string) error { return copyFile(ctx, w.out, path) })
	}
	return w.startPartialFrom(ctx, w.old, w.oldRows)
}

// put adds rows to FILE.partial. Once it returns they are safe.
func (w *workspace) put(rows ...store.Row) error {
	if err := w.next.Put(rows...); err != nil {
		return err
	}
	for _, row := range rows {
		w.nextRows[row.Key()] = row.Entry
	}
	return nil
}

// publish replaces FILE in one step. Requests are recorded only now, so that a wide run that was
// given up leaves no gaps in the file of a narrower one.
func (w *workspace) publish(requests store.Requests) error {
	if err := w.next.SetRequests(w.withOld(requests)); err != nil {
		return err
	}
	err := w.next.Close()
	w.next = nil
	if err != nil {
		return writeFailure(err)
	}
	if info, err := os.Stat(w.out); err == nil {
		_ = os.Chmod(w.partial, info.Mode().Perm()) // not every file system keeps modes
	}
	return replace(w.partial, w.out)
}

// advise adds what to do about a run that stopped early.
func (w *workspace) advise(err error) error {
	if errors.Is(err, store.ErrWrite) {
		return fmt.Errorf("%w; if the disk is full, free some space and run the same command again: finished rows are kept", err)
	}
	if errors.Is(err, context.Canceled) && w.next != nil {
		w.options.notef("%s has %s; run the same command again to resume", w.partial, Count(len(w.nextRows), "finished row"))
	}
	return err
}
