package store

import (
	"database/sql"
	"errors"
	"fmt"
	"maps"
	"os"
	"runtime"
	"slices"
	"strings"

	schema "github.com/quadl/quadl/db"
	"github.com/quadl/quadl/internal/fault"
)

// Writer changes a database in place, in transactions that survive a kill or a full disk. Neither it
// nor a reader takes locks, which not every disk has. So the caller must see that nothing else
// opens the file until the Writer is closed.
type Writer struct{ *DB }

func connectWriter(path string) (*DB, error) {
	if err := Usable(); err != nil {
		return nil, err
	}
	withoutLocks := "unix-none" // SQLite's name for that way of using files
	if runtime.GOOS == "windows" {
		withoutLocks = "win32-none"
	}
	return connect(path, "mode=rw&_journal_mode=DELETE&_synchronous=NORMAL&vfs="+withoutLocks)
}

// Create makes an empty database at a path where there is no file.
func Create(path string) (*Writer, error) {
	file, err := os.OpenFile(path, os.O_CREATE|os.O_EXCL|os.O_WRONLY, 0o666)
	if err != nil {
		return nil, fault.Database("cannot create database %s: %w", path, err)
	}
	file.Close()
	db, err := connectWriter(path)
	if err != nil {
		return nil, err
	}
	w := &Writer{db}
	if _, err := db.sql.Exec(schema.Schema); err != nil {
		db.Close()
		return nil, w.failed(err)
	}
	return w, nil
}

// OpenWriter opens a database for writing, undoing any transaction that was cut short.
func OpenWriter(path string) (*Writer, error) {
	db, err := connectWriter(path)
	if err != nil {
		return nil, err
	}
	w := &Writer{db}
	// The first read rolls back; only then does the header describe the file.
	_, err = db.sql.Exec(`PRAGMA schema_version`)
	if err != nil && blamesDisk(err) {
		err = w.failed(err)
	} else if err = checkHeader(path); err == nil {
		err = db.checkSchema()
	}
	if err != nil {
		db.Close()
		return nil, err
	}
	return w, nil
}

// blamesDisk tells a file that cannot be used just now from one that is damaged. It goes by
// SQLite's fixed messages, as the driver's error type does not exist without cgo.
func blamesDisk(err error) bool {
	return slices.ContainsFunc([]string{"disk I/O error", "disk is full", "unable to open", "readonly", "out of memory"},
		func(message string) bool { return strings.Contains(err.Error(), message) })
}

// Put stores rows, all or none, in place of any with the same keys.
func (w *Writer) Put(rows ...Row) error {
	return w.transact(func(tx *sql.Tx) error {
		for _, row := range rows {
			if _, err := tx.Exec(`INSERT OR REPLACE INTO coefficients VALUES (?, ?, ?, ?, ?, ?)`,
				row.K, row.Family.N, row.Family.E, row.Bytes, row.SHA256[:], row.frame); err != nil {
				return err
			}
		}
		return nil
	})
}

// SetRequests replaces the record of what the file was asked to hold.
func (w *Writer) SetRequests(requests Requests) error {
	return w.transact(func(tx *sql.Tx) error {
		if _, err := tx.Exec(`DELETE FROM requested`); err != nil {
			return err
		}
		for _, key := range slices.SortedFunc(maps.Keys(requests), Key.Compare) {
			if _, err := tx.Exec(`INSERT INTO requested VALUES (?, ?, ?, ?)`,
				key.K, key.Family.N, key.Family.E, requests[key]); err != nil {
				return err
			}
		}
		return nil
	})
}

func (w *Writer) transact(change func(*sql.Tx) error) error {
	tx, err := w.sql.Begin()
	if err != nil {
		return w.failed(err)
	}
	if err := change(tx); err != nil {
		_ = tx.Rollback() // after some errors SQLite has rolled back already
		return w.failed(err)
	}
	return w.failed(tx.Commit())
}

// ErrWrite marks a failure to write, of which a full disk is the usual cause.
var ErrWrite = errors.New("cannot write")

func (w *Writer) failed(cause error) error {
	if cause == nil {
		return nil
	}
	return fmt.Errorf("%w %s: %w", ErrWrite, w.path, cause)
}
