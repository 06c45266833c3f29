package generate

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"os"
	"slices"
	"sync"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/store"
	"github.com/quadl/quadl/internal/sturm"
)

// resume takes up the FILE.partial of an earlier run, trusting no row that it has not checked.
func (w *workspace) resume() error {
	if !exists(w.partial) {
		return nil
	}
	next, err := store.OpenWriter(w.partial)
	if errors.Is(err, store.ErrWrite) {
		return w.advise(err)
	}
	if err != nil {
		aside := w.partial + ".damaged"
		w.Explain("cannot resume (%v); moving that file to %s", err, aside)
		return writeFailure(os.Rename(w.partial, aside))
	}
	w.next = next
	sound, damaged, err := w.audit(next.DB)
	if err == nil && len(damaged) == 0 {
		w.nextRows = sound
		w.Explain("resuming from %s in %s", Count(len(sound), "row"), w.partial)
		return nil
	}
	if errors.Is(err, fault.ErrDatabase) { // its list of rows is in doubt, so ask for each one
		var every []store.Key
		if every, err = Whole(Full).Keys(); err == nil {
			sound, err = w.soundRows(next.DB, every)
		}
	}
	if err != nil {
		return err
	}
	w.Explain("%s is damaged; resuming from its %s", w.partial, Count(len(sound), "sound row"))
	return w.advise(w.startPartialFrom(next.DB, sound))
}

// startPartialFrom makes a new FILE.partial of some rows of source.
func (w *workspace) startPartialFrom(source *store.DB, rows rowSet) error {
	w.nextRows = rowSet{}
	maps.Copy(w.nextRows, rows)
	return w.startPartial(func(path string) error {
		fresh, err := store.Create(path)
		if err != nil {
			return err
		}
		return errors.Join(copyRows(w, source, rows.keys(), fresh.Put), fresh.Close())
	})
}

// startPartial has build make a database, which becomes FILE.partial only once it is whole.
func (w *workspace) startPartial(build func(path string) error) (err error) {
	fresh := w.partial + ".new"
	defer removeDatabase(fresh)
	if err := cmp.Or(build(fresh), w.lock.held()); err != nil {
		return err
	}
	if w.next != nil {
		w.next.Close()
		w.next = nil
	}
	os.Remove(w.partial + "-journal")
	if err := replace(fresh, w.partial); err != nil {
		return err
	}
	w.next, err = store.OpenWriter(w.partial)
	return err
}

// batchBytes bounds the rows of one transaction: enough that flushing to the disk takes little of its time.
const batchBytes = 16 << 20

// copyRows checks rows of source and hands them to put in batches.
func copyRows(ctx context.Context, source *store.DB, keys []store.Key, put func(...store.Row) error) error {
	var batch []store.Row
	var bytes int64
	for i, key := range keys {
		if err := ctx.Err(); err != nil {
			return err
		}
		row, err := source.ReadRow(key)
		if err != nil {
			return err
		}
		batch, bytes = append(batch, row), bytes+row.Bytes
		if bytes >= batchBytes || i == len(keys)-1 {
			if err := put(batch...); err != nil {
				return err
			}
			batch, bytes = nil, 0
		}
	}
	return nil
}

// audit sorts a file's rows into sound and damaged by their hashes. Damage elsewhere is an error.
func (g Generator) audit(db *store.DB) (sound rowSet, damaged []store.Key, err error) {
	if err := db.CheckStructure(g); err != nil {
		return nil, nil, err
	}
	entries, err := db.AllEntries()
	if err != nil {
		return nil, nil, err
	}
	keys := newRowSet(entries).keys()
	sound, err = g.soundRows(db, keys)
	return sound, slices.DeleteFunc(keys, sound.has), err
}

func newRowSet(entries []store.Entry) rowSet {
	rows := make(rowSet, len(entries))
	for _, entry := range entries {
		rows[entry.Key()] = entry
	}
	return rows
}

// soundRows finds which of some systems a file holds undamaged.
func (g Generator) soundRows(db *store.DB, keys []store.Key) (rowSet, error) {
	var mutex sync.Mutex
	sound := rowSet{}
	tasks := make([]task, len(keys))
	for i, key := range keys {
		tasks[i] = task{1, readingMemory(key), func(job.Job) error {
			if row, err := db.ReadRow(key); err == nil {
				mutex.Lock()
				defer mutex.Unlock()
				sound[key] = row.Entry
			}
			return nil
		}}
	}
	g.Job = g.Quiet()
	return sound, g.schedule(tasks)
}

// readingMemory allows for a row's frame, its numbers and a test of them, and as much garbage.
func readingMemory(key store.Key) int64 { return 6 * sturm.Estimate(key.K, key.Family).Bytes }
