package experiment

import (
	"encoding/binary"
	"hash/crc32"
	"math"
)

// A log is a run of frames, each a header and some outcomes. docs/cluster.md gives the layout.
const (
	frameMark   = "SPK1"
	frameHeader = 36
	fullFrame   = 64 << 10
)

// A frame tells where the outcomes of some tasks are.
type frame struct {
	path            string
	offset          int64 // of its body
	size            int
	lowest, highest int // tasks
	checksum        uint32
}

func (f *frame) putHeader(header []byte) {
	order := binary.LittleEndian
	header = order.AppendUint64(append(header[:0], frameMark...), uint64(f.size))
	header = order.AppendUint64(order.AppendUint64(header, uint64(f.lowest)), uint64(f.highest))
	header = order.AppendUint32(header, f.checksum)
	order.AppendUint32(header, crc32.ChecksumIEEE(header))
}

func parseHeader(header []byte) (f frame, ok bool) {
	order := binary.LittleEndian
	f = frame{
		size: int(order.Uint64(header[4:])), lowest: int(order.Uint64(header[12:])), highest: int(order.Uint64(header[20:])),
		checksum: order.Uint32(header[28:]),
	}
	return f, string(header[:4]) == frameMark && f.size >= 0 && order.Uint32(header[32:]) == crc32.ChecksumIEEE(header[:32])
}

func appendOutcome(data []byte, task int, o *Outcome) []byte {
	data = appendText(binary.AppendUvarint(data, uint64(task)), o.Ended)
	data = appendNumbers(appendNumber(data, o.Time), o.Values)
	data = binary.AppendUvarint(appendText(data, o.Error), uint64(len(o.Warnings)))
	for _, warning := range o.Warnings {
		data = appendText(data, warning)
	}
	return appendNumbers(appendNumbers(data, o.picture), o.course)
}

func appendText(data []byte, text string) []byte {
	return append(binary.AppendUvarint(data, uint64(len(text))), text...)
}

func appendNumber(data []byte, x float64) []byte {
	return binary.LittleEndian.AppendUint64(data, math.Float64bits(x))
}

func appendNumbers(data []byte, numbers []float64) []byte {
	data = binary.AppendUvarint(data, uint64(len(numbers)))
	for _, x := range numbers {
		data = appendNumber(data, x)
	}
	return data
}

// A decoder reads the body of a frame. Once it has run short it gives zeros.
type decoder struct {
	data  []byte
	short bool
}

func (d *decoder) outcome() (task int, o Outcome) {
	task, o.Ended = d.whole(math.MaxInt), d.text()
	o.Time, o.Values, o.Error = d.number(), d.numbers(), d.text()
	for range d.whole(len(d.data) - 1) {
		o.Warnings = append(o.Warnings, d.text())
	}
	o.picture, o.course = d.numbers(), d.numbers()
	return task, o
}

func (d *decoder) whole(most int) int {
	n, size := binary.Uvarint(d.data)
	if size <= 0 || n > uint64(max(most, 0)) {
		d.data, d.short = nil, true
		return 0
	}
	d.data = d.data[size:]
	return int(n)
}

func (d *decoder) bytes(n int) (data []byte) {
	if n > len(d.data) {
		d.data, d.short = nil, true
		return make([]byte, n)
	}
	data, d.data = d.data[:n], d.data[n:]
	return data
}

func (d *decoder) text() string { return string(d.bytes(d.whole(len(d.data)))) }

func (d *decoder) number() float64 {
	return math.Float64frombits(binary.LittleEndian.Uint64(d.bytes(8)))
}

func (d *decoder) numbers() []float64 {
	n := d.whole(len(d.data) / 8)
	if n == 0 {
		return nil
	}
	numbers := make([]float64, n)
	for i := range numbers {
		numbers[i] = d.number()
	}
	return numbers
}
