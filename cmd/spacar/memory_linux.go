package main

import (
	"runtime"

	"golang.org/x/sys/unix"
)

// useHugePages asks for huge pages under the next size bytes of the heap, which
// spares most page faults. It takes addresses only, and none where they are limited.
func useHugePages(size int64) {
	var system unix.Sysinfo_t
	if unix.Sysinfo(&system) != nil || limited(unix.RLIMIT_AS) || limited(unix.RLIMIT_DATA) {
		return
	}
	free := uint64(system.Freeram) * uint64(system.Unit) //nolint:unconvert // the types differ by architecture
	// The advice stays with the addresses when the collector has freed them for other use.
	_ = unix.Madvise(make([]byte, min(uint64(size), free/4)), unix.MADV_HUGEPAGE) // without them the run is only slower
	runtime.GC()
}

func limited(resource int) bool {
	var limit unix.Rlimit
	return unix.Getrlimit(resource, &limit) != nil || limit.Cur != unix.RLIM_INFINITY
}
