//go:build !cgo

package store

import "database/sql"

func readFrameDirectly(*sql.Conn, int64) []byte { return nil }
