package generate

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/store"
)

// prepareTarget makes the folder of a file that is to be written, and returns the file's real name.
func prepareTarget(path string) (string, error) {
	if path == "" || os.IsPathSeparator(path[len(path)-1]) {
		return "", fault.Input("%q is not the name of a file; give one such as artifacts/coeffs.db", path)
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return "", fmt.Errorf("cannot make the folder for %s: %w", path, err)
	}
	target, err := followLinks(path)
	if err != nil {
		return "", fmt.Errorf("cannot write %s: %w", path, err)
	}
	if info, err := os.Stat(target); err == nil && !info.Mode().IsRegular() {
		return "", fault.Input("%s is not a regular file; give a name such as artifacts/coeffs.db", path)
	}
	return target, nil
}

// followLinks gives the name that a rename must replace, which need not exist yet.
func followLinks(path string) (string, error) {
	for range 40 {
		folder, name := filepath.Split(path)
		folder, err := filepath.EvalSymlinks(folder + ".")
		if err != nil {
			return "", err
		}
		path = filepath.Join(folder, name)
		if info, err := os.Lstat(path); err != nil || info.Mode()&fs.ModeSymlink == 0 {
			return path, nil //nolint:nilerr // a name that does not exist is no link
		}
		if path, err = os.Readlink(path); err != nil {
			return "", err
		}
		if !filepath.IsAbs(path) {
			path = folder + string(filepath.Separator) + path
		}
	}
	return "", errors.New("too many symbolic links")
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return !errors.Is(err, fs.ErrNotExist)
}

// copyFile copies in pieces, so that it can be cancelled.
func copyFile(ctx context.Context, from, to string) error {
	source, err := os.Open(from)
	if err != nil {
		return err
	}
	defer source.Close()
	target, err := os.OpenFile(to, os.O_CREATE|os.O_EXCL|os.O_WRONLY, 0o666)
	if err != nil {
		return writeFailure(err)
	}
	for err == nil && ctx.Err() == nil {
		_, err = io.CopyN(target, source, 32<<20)
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return errors.Join(ctx.Err(), writeFailure(errors.Join(err, target.Close())))
}

// replace renames a closed file, so that even after a power cut the target is the old file or all of
// the new one. The target keeps its permissions.
func replace(from, to string) error {
	if err := flush(from, os.O_RDWR); err != nil { // Windows flushes only what is open for writing
		return writeFailure(err)
	}
	if info, err := os.Stat(to); err == nil {
		_ = os.Chmod(from, info.Mode().Perm()) // not every file system keeps modes
	}
	if err := os.Rename(from, to); err != nil {
		if runtime.GOOS == "windows" {
			return fmt.Errorf("%w; close any program that has %s open, and run the same command again: finished rows are kept", err, to)
		}
		return writeFailure(err)
	}
	_ = flush(filepath.Dir(to), os.O_RDONLY) // not every file system can flush a folder
	return nil
}

func flush(path string, mode int) error {
	file, err := os.OpenFile(path, mode, 0)
	if err != nil {
		return err
	}
	defer file.Close()
	return file.Sync()
}

// removeDatabase removes a file with its journal, which SQLite would apply to the next of that name.
func removeDatabase(path string) {
	os.Remove(path)
	os.Remove(path + "-journal")
}

func writeFailure(cause error) error {
	if cause == nil {
		return nil
	}
	return fmt.Errorf("%w: %w", store.ErrWrite, cause)
}
