package store

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mattn/go-sqlite3"

	schema "github.com/quadl/quadl/db"
	"github.com/quadl/quadl/internal/fault"
)

// FormatVersion is the format that this release reads and writes.
const FormatVersion = 1

const (
	applicationID = "QUDL"
	sqliteMagic   = "SQLite format 3\x00"
	replaceIt     = "fetch it again, or delete it and build it with gencoeffs"
)

// checkHeader reads SQLite's 100-byte header itself: SQLite takes an empty file for an empty
// database, and may not miss the end of a truncated one until a query reaches it.
func checkHeader(path string) error {
	header, size, err := readHeader(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return fault.Database("database %s does not exist; check the name, or build it with gencoeffs", path)
	case err != nil:
		return fault.Database("cannot read database %s: %w", path, err)
	case len(header) < 100 && strings.HasPrefix(sqliteMagic, string(header[:min(len(header), 16)])):
		return fault.Database("database %s is truncated to %d bytes; %s", path, size, replaceIt)
	case len(header) < 100, string(header[:16]) != sqliteMagic, string(header[68:72]) != applicationID:
		return fault.Database("%s is not a quadl database; name a file written by gencoeffs", path)
	}
	pageSize := int64(binary.BigEndian.Uint16(header[16:]))
	if pageSize == 1 {
		pageSize = 1 << 16
	}
	want := pageSize * int64(binary.BigEndian.Uint32(header[28:]))
	switch version := binary.BigEndian.Uint32(header[60:]); {
	case version > FormatVersion:
		return fault.Database("database %s has format %d, newer than the format %d that this release reads; upgrade quadl",
			path, version, FormatVersion)
	case version < 1:
		return fault.Database("database %s is damaged: it has no format version; %s", path, replaceIt)
	case size < want:
		return fault.Database("database %s is truncated: it has %d of its %d bytes; %s", path, size, want, replaceIt)
	case size > want:
		return fault.Database("database %s is damaged: it has %d bytes, and its header says %d; %s", path, size, want, replaceIt)
	}
	return nil
}

func readHeader(path string) (header []byte, size int64, err error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, 0, err
	}
	if !info.Mode().IsRegular() { // opening a pipe would hang
		return nil, 0, errors.New("it is not a regular file; name a file written by gencoeffs")
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, 0, err
	}
	defer file.Close()
	if info, err = file.Stat(); err != nil { // the name may have passed to a new file
		return nil, 0, err
	}
	header, err = io.ReadAll(io.LimitReader(file, 100))
	return header, info.Size(), err
}

// Usable returns an error if this program has no SQLite, and so can neither read nor write a database.
func Usable() error {
	if !hasCgo {
		return fault.Database("this program was built without cgo, which SQLite needs; build it with a C compiler and CGO_ENABLED=1")
	}
	return nil
}

// A connector opens a URI with the driver itself. The driver's registered name is not used, since a
// program that imports this package may have changed it, or given it to another driver.
type connector string

func (c connector) Connect(context.Context) (driver.Conn, error) { return c.Driver().Open(string(c)) }

func (connector) Driver() driver.Driver { return &sqlite3.SQLiteDriver{} }

// connect keeps to one connection: a second might open a file that has replaced the first.
func connect(path, options string) (*DB, error) {
	absolute, err := filepath.EvalSymlinks(path)
	if err == nil {
		absolute, err = filepath.Abs(absolute)
	}
	if err != nil {
		return nil, fault.Database("cannot open database %s: %w", path, err)
	}
	// The driver ignores the mode unless the name is a URI.
	escaped := strings.ReplaceAll(filepath.ToSlash(absolute), "%", "%25")
	escaped = strings.ReplaceAll(strings.ReplaceAll(escaped, "?", "%3F"), "#", "%23")
	pool := sql.OpenDB(connector("file:" + escaped + "?" + options))
	pool.SetMaxOpenConns(1)
	return &DB{path: path, sql: pool}, nil
}

// checkSchema compares the file's CREATE statements with those of db/schema.sql.
func (db *DB) checkSchema() error {
	var found string
	err := db.sql.QueryRow(`SELECT coalesce(group_concat(sql, ';'), '') FROM sqlite_master
		WHERE substr(name, 1, 7) <> 'sqlite_'`).Scan(&found)
	switch {
	case !hasCgo:
		return fault.Database("cannot read database %s: %w", db.path, Usable())
	case err != nil:
		return db.damaged(err)
	case !slices.Equal(definitions(found), definitions(schema.Schema)):
		return fault.Database("database %s has been altered: its tables are not those of format %d; %s",
			db.path, FormatVersion, replaceIt)
	}
	return nil
}

// definitions lists a script's CREATE statements, sorted, without comments or white space.
func definitions(script string) []string {
	var text strings.Builder
	for line := range strings.Lines(script) {
		code, _, _ := strings.Cut(line, "--")
		for word := range strings.FieldsSeq(code) {
			text.WriteString(word)
		}
	}
	list := slices.DeleteFunc(strings.Split(text.String(), ";"), func(statement string) bool {
		return !strings.HasPrefix(statement, "CREATE")
	})
	slices.Sort(list)
	return list
}

// CheckStructure has SQLite check every page, and the indexes against the rows.
// It reads the whole file, but does not look inside frames.
func (db *DB) CheckStructure(ctx context.Context) error {
	var verdict string
	err := db.sql.QueryRowContext(ctx, `PRAGMA integrity_check(1)`).Scan(&verdict)
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case err == nil && verdict != "ok":
		err = fmt.Errorf("SQLite reports %q", verdict)
	}
	return db.damaged(err)
}
