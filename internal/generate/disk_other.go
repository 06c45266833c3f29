//go:build !linux && !darwin && !windows

package generate

import "errors"

func freeSpace(string) (bytes int64, known bool) { return 0, false }

func cloneFile(_, _ string) error { return errors.ErrUnsupported }
