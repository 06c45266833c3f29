package store

/*
// These are the driver's SQLite, which is linked into the same program.
typedef struct sqlite3 sqlite3;
typedef struct sqlite3_blob sqlite3_blob;
int sqlite3_blob_open(sqlite3*, const char*, const char*, const char*, long long, int, sqlite3_blob**);
int sqlite3_blob_bytes(sqlite3_blob*);
int sqlite3_blob_read(sqlite3_blob*, void*, int, int);
int sqlite3_blob_close(sqlite3_blob*);

static sqlite3_blob *open_frame(void *db, long long rowid) {
	sqlite3_blob *blob = 0; // and it stays so on failure
	sqlite3_blob_open(db, "main", "coefficients", "frame", rowid, 0, &blob);
	return blob;
}
*/
import "C"

import (
	"database/sql"
	"math/big"
	"reflect"
	"unsafe"

	"github.com/mattn/go-sqlite3"
)

const hasCgo = true

// readFrameDirectly has SQLite read a frame from the file straight into one buffer. A SELECT would
// fill two more, and a short process pays for each page that it touches. Against a SELECT, this takes
// 30% off a whole query that reads N = 4 at k = 1000, 7% at k = 500, and nothing at k = 200.
// The driver does not offer the call, so its handle is found by reflection. On any failure the
// result is nil, and the caller falls back on a SELECT.
func readFrameDirectly(conn *sql.Conn, rowid int64) (frame []byte) {
	_ = conn.Raw(func(driverConn any) error {
		sqliteConn, ok := driverConn.(*sqlite3.SQLiteConn)
		if !ok {
			return nil
		}
		handle := reflect.ValueOf(sqliteConn).Elem().FieldByName("db")
		if handle.Kind() != reflect.Pointer || handle.IsNil() || handle.Type().Elem().Name() != "_Ctype_struct_sqlite3" {
			return nil
		}
		blob := C.open_frame(handle.UnsafePointer(), C.longlong(rowid))
		if blob == nil {
			return nil
		}
		defer C.sqlite3_blob_close(blob)
		if size := C.sqlite3_blob_bytes(blob); size > 0 && size <= maxRow {
			buffer := bytesOf(make([]big.Word, (int(size)+wordBytes-1)/wordBytes))[:size]
			if C.sqlite3_blob_read(blob, unsafe.Pointer(&buffer[0]), size, 0) == 0 {
				frame = buffer
			}
		}
		return nil
	})
	return frame
}
