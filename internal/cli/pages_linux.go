package cli

import (
	"bytes"
	"math/bits"
	"os"
	"runtime"
	"runtime/debug"

	"golang.org/x/sys/unix"
)

// hugeHeap is the most heap that gets huge pages, and memoryShare its largest share of the machine's memory.
const hugeHeap, memoryShare = 256 << 20, 16

// useHugePages asks for huge pages under the heap, where Linux gives them only
// on request. In a virtual machine, faulting in small ones can take half of a
// short run. Go has no setting for it, so a stretch of heap is taken, marked
// and freed, without being touched.
func useHugePages() {
	mode, _ := os.ReadFile("/sys/kernel/mm/transparent_hugepage/enabled") // without the file there are none
	var machine unix.Sysinfo_t
	if bits.UintSize < 64 || !bytes.Contains(mode, []byte("[madvise]")) || unix.Sysinfo(&machine) != nil {
		return
	}
	size := int(min(hugeHeap, float64(machine.Totalram)*float64(machine.Unit)/memoryShare))
	// The runtime cannot survive a refusal, so see first that the limits leave ample room.
	trial, err := unix.Mmap(-1, 0, 2*size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	if err != nil || unix.Munmap(trial) != nil {
		return
	}
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	_ = unix.Madvise(make([]byte, size), unix.MADV_HUGEPAGE) // only advice
	runtime.GC()
}
