package source

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"
)

const (
	byteOrderMark = "\uFEFF"
	noBreakSpace  = 0xA0 // in Windows-1252
)

// Decode turns a file into UTF-8 with "\n" line ends and composed accents. It reads UTF-8, UTF-16 and UTF-32,
// and takes a file that is none of these as Windows-1252. The error is an Error.
func Decode(file string, data []byte) (string, error) {
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("\xD0\xCF\x11\xE0")) || bytes.HasPrefix(data, []byte(`{\rtf`)) {
		return "", Errorf(Pos{file, 1, 1}, "this is a workbook, document or archive, not plain text; save it as plain text or CSV")
	}
	text := string(data)
	wide := wideEncoding(data)
	if wide != nil {
		text, _ = wide.NewDecoder().String(text) // damage becomes U+FFFD
	}
	text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
	if i := strings.IndexRune(text, utf8.RuneError); wide != nil && i >= 0 {
		return "", Errorf(PosIn(file, text, i), "the file's UTF-16 or UTF-32 text is damaged or cut short here; save it as UTF-8")
	}
	if before, after, _ := strings.Cut(text, "\x1a"); strings.Trim(after, "\x1a\n ") == "" {
		text = before // up to the end-of-file mark of DOS
	}
	if i := strings.IndexFunc(text, isBinary); i >= 0 {
		return "", Errorf(PosIn(file, text, i), "found the control character U+%04X; the file must be plain text", text[i])
	}
	if bad, sawUTF8 := scanUTF8(text); bad >= 0 {
		if sawUTF8 {
			return "", Errorf(PosIn(file, text, bad),
				"the file mixes UTF-8 with another encoding (byte 0x%02X), or is in an East Asian code page; save it as UTF-8, retyping this character if need be", text[bad])
		}
		text, _ = charmap.Windows1252.NewDecoder().String(text) // every byte decodes
	}
	return unfence(norm.NFC.String(strings.ReplaceAll(text, byteOrderMark, ""))), nil
}

// unfence empties the ``` lines around text that was copied from a README. No other line moves.
func unfence(text string) string {
	const fence = "```"
	fenced := strings.TrimSpace(text)
	if !strings.HasPrefix(fenced, fence) || !strings.HasSuffix(fenced, "\n"+fence) {
		return text
	}
	return text[:strings.Index(text, fence)] + fenced[strings.IndexByte(fenced, '\n'):len(fenced)-len(fence)]
}

// Misread finds text that Decode takes as Windows-1252, but that is more likely in another code page.
func Misread(file string, data []byte) (warning Error, found bool) {
	const telling = 4 // Western words do not have this many accents in a row
	if utf8.Valid(data) || wideEncoding(data) != nil {
		return Error{}, false
	}
	run := 0
	for i, b := range data {
		if run++; b < utf8.RuneSelf || b == noBreakSpace {
			run = 0
		} else if run == telling || charmap.Windows1252.DecodeByte(b) == utf8.RuneError {
			return Errorf(PosIn(file, string(data), i+1-run), "the file is read as Windows-1252, which seems to garble this text; save it as UTF-8"), true
		}
	}
	return Error{}, false
}

// PosIn gives the position of a byte of a file's text.
func PosIn(file, text string, offset int) Pos {
	before := text[:offset]
	line := before[strings.LastIndexByte(before, '\n')+1:]
	return Pos{file, 1 + strings.Count(before, "\n"), 1 + utf8.RuneCountInString(strings.TrimPrefix(line, byteOrderMark))}
}

// wideEncoding recognizes UTF-16 and UTF-32 by a mark, and UTF-16 also by the zero bytes of its ASCII characters.
func wideEncoding(data []byte) encoding.Encoding {
	var zeros [2]int
	head := data[:min(len(data), 512)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	mostly := func(side int) bool { return zeros[side] > len(head)/4 && zeros[1-side] <= len(head)/32 }
	switch {
	case bytes.HasPrefix(data, []byte("\xFF\xFE\x00\x00")):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(data, []byte("\x00\x00\xFE\xFF")):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(data, []byte("\xFF\xFE")), mostly(1):
		return utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM)
	case bytes.HasPrefix(data, []byte("\xFE\xFF")), mostly(0):
		return utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM)
	}
	return nil
}

func isBinary(r rune) bool {
	return r < ' ' && r != '\t' && r != '\n' && r != '\f' || r == unicode.MaxASCII
}

// scanUTF8 finds the first byte that is not UTF-8 (or -1), and whether any character beyond ASCII is.
func scanUTF8(text string) (bad int, sawUTF8 bool) {
	bad = -1
	for i := 0; i < len(text); {
		r, size := utf8.DecodeRuneInString(text[i:])
		if r == utf8.RuneError && size == 1 && bad < 0 {
			bad = i
		}
		// In Windows-1252, × or é before a no-break space can look like UTF-8 by chance.
		sawUTF8 = sawUTF8 || size > 1 && (text[i+1] != noBreakSpace || text[i] < 0xC4)
		i += size
	}
	return bad, sawUTF8
}
