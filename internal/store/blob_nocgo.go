//go:build !cgo

package store

import "database/sql"

const hasCgo = false

func readFrameDirectly(*sql.Conn, int64) []byte { return nil }
