// Package store keeps solved coefficients in an SQLite file, one row for each system.
// It knows nothing of how they are found; docs/internals/database.md gives the format.
//
// A published file is never changed in place, only replaced by a rename. So readers take no
// locks, and an open DB goes on reading the file that it opened.
package store

import (
	"cmp"
	"context"
	"crypto/sha256"
	"database/sql"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/num/arith"
)

// Key names a system.
type Key struct {
	K      arith.Weight
	Family forms.Family
}

func (key Key) String() string { return fmt.Sprintf("k = %d, %v", key.K, key.Family) }

// Compare orders keys by k, N and e.
func (key Key) Compare(other Key) int {
	return cmp.Or(cmp.Compare(key.K, other.K),
		cmp.Compare(key.Family.N, other.Family.N), cmp.Compare(key.Family.E, other.Family.E))
}

// InRelease reports whether the release database has the system: all to k = 200, then N = 4 and T.
func (key Key) InRelease() bool {
	return key.K <= 200 || key.K <= forms.MaxSolvedWeight && key.Family == forms.BaseFamily(key.K)
}

func (key Key) valid() bool { return key.K <= maxWeight && key.Family.Exists(key.K) }

// Entry describes a row. Bytes and SHA256 are those of the uncompressed payload.
type Entry struct {
	K      arith.Weight
	Family forms.Family
	Bytes  int64
	SHA256 [sha256.Size]byte
}

// Key names the entry's system.
func (e Entry) Key() Key { return Key{e.K, e.Family} }

// DB is a database opened for reading. It is safe for concurrent use.
// Its errors are of the kind fault.ErrDatabase and name the file.
type DB struct {
	path string
	sql  *sql.DB

	check   func() error // of the schema, run once; nil for a writer
	checked atomic.Bool
}

// Open opens a database read-only, after checking its header, length and schema.
func Open(path string) (*DB, error) {
	db, err := OpenLazily(path)
	if err != nil {
		return nil, err
	}
	if err := db.start(); err != nil {
		db.Close()
		return nil, err
	}
	return db, nil
}

// OpenLazily is Open, but it leaves starting SQLite and checking the schema to the first call that
// lists or reads rows. Starting it takes longer than a small query.
func OpenLazily(path string) (*DB, error) {
	if err := checkHeader(path); err != nil {
		return nil, err
	}
	db, err := connect(path, "mode=ro&immutable=1")
	if err != nil {
		return nil, err
	}
	db.check = sync.OnceValue(db.checkSchema)
	return db, nil
}

// Started reports whether SQLite has opened the file.
func (db *DB) Started() bool { return db.checked.Load() }

func (db *DB) start() error {
	if db.check == nil {
		return nil
	}
	defer db.checked.Store(true)
	return db.check()
}

// Path is the name that the file was opened by.
func (db *DB) Path() string { return db.path }

// Version is the file's format version.
func (db *DB) Version() int { return FormatVersion }

// Close releases the file.
func (db *DB) Close() error { return db.sql.Close() }

// Entries lists the rows of weight k, by N and e.
func (db *DB) Entries(k arith.Weight) ([]Entry, error) { return db.entries(k, k) }

// AllEntries lists all rows, by k, N and e.
func (db *DB) AllEntries() ([]Entry, error) { return db.entries(-1<<31, 1<<31-1) }

const listQuery = `SELECT k, n, e, size, sha256 FROM coefficients INDEXED BY catalog
	WHERE k BETWEEN ? AND ? ORDER BY k, n, e`

func (db *DB) entries(from, to arith.Weight) ([]Entry, error) {
	if err := db.start(); err != nil {
		return nil, err
	}
	rows, err := db.sql.Query(listQuery, from, to)
	if err != nil {
		return nil, db.damaged(err)
	}
	defer rows.Close()
	var list []Entry
	for rows.Next() {
		var e Entry
		var hash sql.RawBytes
		if err := rows.Scan(&e.K, &e.Family.N, &e.Family.E, &e.Bytes, &hash); err != nil {
			return nil, db.damaged(err)
		}
		if e.K < from || e.K > to || !e.Key().valid() || len(hash) != sha256.Size {
			return nil, db.damaged(fmt.Errorf("it lists an impossible row, (k, n, e) = (%d, %d, %d)",
				e.K, int(e.Family.N), e.Family.E))
		}
		copy(e.SHA256[:], hash)
		list = append(list, e)
	}
	return list, db.damaged(rows.Err())
}

// Read returns a row's coefficients, after checking its hash and that it is the row asked for.
func (db *DB) Read(k arith.Weight, family forms.Family) (*forms.Coefficients, error) {
	_, c, err := db.read(Key{k, family})
	return c, err
}

// ReadRow returns a row as it is stored, after the same checks as Read.
func (db *DB) ReadRow(key Key) (Row, error) {
	row, _, err := db.read(key)
	return row, err
}

func (db *DB) read(key Key) (row Row, c *forms.Coefficients, err error) {
	if err := db.start(); err != nil {
		return Row{}, nil, err
	}
	row, err = db.fetch(key)
	if errors.Is(err, sql.ErrNoRows) {
		return Row{}, nil, fault.Database("database %s has no row for %v; add it with gencoeffs", db.path, key)
	}
	if err == nil {
		c, err = row.Decode()
	}
	if err != nil {
		return Row{}, nil, fault.Database("database %s is damaged in the row for %v: %w; fetch it again, or run gencoeffs on it to mend it",
			db.path, key, err)
	}
	return row, c, nil
}

// fetch returns a row that is not yet checked.
func (db *DB) fetch(key Key) (Row, error) {
	ctx := context.Background()
	conn, err := db.sql.Conn(ctx)
	if err != nil {
		return Row{}, err
	}
	defer conn.Close()
	row := Row{Entry: Entry{K: key.K, Family: key.Family}}
	var rowid int64
	var hash []byte
	if err := conn.QueryRowContext(ctx, `SELECT rowid, size, sha256 FROM coefficients INDEXED BY catalog
		WHERE k = ? AND n = ? AND e = ?`, key.K, key.Family.N, key.Family.E).Scan(&rowid, &row.Bytes, &hash); err != nil {
		return Row{}, err
	}
	if len(hash) != sha256.Size {
		return Row{}, errors.New("its hash has the wrong length")
	}
	copy(row.SHA256[:], hash)
	row.frame = readFrameDirectly(conn, rowid)
	if row.frame == nil {
		err = conn.QueryRowContext(ctx, `SELECT (SELECT frame FROM coefficients WHERE rowid = ?)`, rowid).Scan(&row.frame)
	}
	return row, err
}

// Requests maps each system that was asked for to whether this file must hold it;
// if not, it was left to another shard.
type Requests map[Key]bool

// Add records other's requests too.
func (r Requests) Add(other Requests) {
	for key, here := range other {
		r[key] = r[key] || here
	}
}

// Requests reports what the runs that wrote the file were asked for.
func (db *DB) Requests() (Requests, error) {
	rows, err := db.sql.Query(`SELECT k, n, e, here FROM requested`)
	if err != nil {
		return nil, db.damaged(err)
	}
	defer rows.Close()
	requests := Requests{}
	for rows.Next() {
		var key Key
		var here bool
		if err := rows.Scan(&key.K, &key.Family.N, &key.Family.E, &here); err != nil {
			return nil, db.damaged(err)
		}
		if !key.valid() {
			return nil, db.damaged(errors.New("it records a request for an impossible row"))
		}
		requests[key] = here
	}
	return requests, db.damaged(rows.Err())
}

func (db *DB) damaged(cause error) error {
	if cause == nil {
		return nil
	}
	return fault.Database("database %s is damaged: %w; %s", db.path, cause, replaceIt)
}
