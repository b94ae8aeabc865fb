package source

import (
	"errors"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const plainText = "name: café’s\nrate: 2 × 3\n"

func savedForms() map[string]string {
	forms := map[string]string{
		"UTF-8":          plainText,
		"CRLF":           strings.ReplaceAll(plainText, "\n", "\r\n"),
		"CR":             strings.ReplaceAll(plainText, "\n", "\r"),
		"doubled CR":     strings.ReplaceAll(plainText, "\n", "\r\r\n"),
		"Ctrl-Z":         plainText + "\x1a\x1a",
		"Ctrl-Z, Enter":  plainText + "\x1a\r\n",
		"split accent":   strings.ReplaceAll(plainText, "é", "e\u0301"),
		"files appended": "\uFEFF" + strings.Replace(plainText, "\n", "\n\uFEFF", 1),
	}
	for name, e := range map[string]encoding.Encoding{
		"UTF-8 with a mark": unicode.UTF8BOM,
		"Windows-1252":      charmap.Windows1252,
		"UTF-16LE":          unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE":          unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"bare UTF-16LE":     unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"bare UTF-16BE":     unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-32LE":          utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"UTF-32BE":          utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	} {
		forms[name], _ = e.NewEncoder().String(plainText)
	}
	return forms
}

func TestDecode(t *testing.T) {
	for name, data := range savedForms() {
		if got, err := Decode("f", []byte(data)); got != plainText || err != nil {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestDecodeFaults(t *testing.T) {
	for data, want := range map[string]string{
		"a\né \xe9":          "f:2:3: the file mixes UTF-8",
		"\uFEFFab\x00":       "f:1:3: found the control character U+0000",
		"a\x1ab":             "f:1:2: found the control character U+001A",
		"\xff\xfea\x00b":     "f:1:2: the file's UTF-16 or UTF-32 text is damaged",
		"PK\x03\x04\x14\x00": "f:1:1: this is a workbook",
	} {
		if _, err := Decode("f", []byte(data)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", data, err, want)
		}
	}
}

func TestWindows1252(t *testing.T) {
	western, cyrillic := []byte("2\xa0\xd7\xa03 cr\xe9\xe9e"), []byte("a\n# \xe2\xee\xe4\xe0")
	if got, err := Decode("f", western); got != "2\u00a0×\u00a03 créée" {
		t.Errorf("got %q, %v", got, err)
	}
	if _, found := Misread("f", western); found {
		t.Error("Western text is doubted")
	}
	if warning, _ := Misread("f", cyrillic); warning.Pos.String() != "f:2:3" {
		t.Errorf("got %v", warning)
	}
}

func TestRetype(t *testing.T) {
	if got, want := Retype("x″\u00a0=\u200b −2×y’ ≤ α÷3 ≠ 1"), "x'' = -2*y' <= α/3 != 1"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestClosest(t *testing.T) {
	known := []string{"service", "servers", "to", "x", "Température"}
	for word, want := range map[string]string{
		"servcie": "service", "server": "servers", "SERVICE": "service", "ot": "to", "X": "x",
		"temperature": "Température", "y": "", "do": "", "duration": "", "": "",
	} {
		if got := Closest(word, known); got != want {
			t.Errorf("Closest(%q) = %q, want %q", word, got, want)
		}
	}
}

func TestErrorsAreSortedDistinctAndBounded(t *testing.T) {
	var errs Errors
	if errs.Err() != nil {
		t.Fatal("no faults should be no error")
	}
	errs.Add(Pos{"f", 10, 1}, "late")
	errs.Add(Pos{"f", 2, 0}, "%d%%", 5)
	errs.Add(Pos{"f", 10, 1}, "late")
	errs.Add(Pos{}, "nowhere")
	if got, want := errs.Error(), "nowhere\nf:2: 5%\nf:10:1: late"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	for line := range 200 {
		errs.Add(Pos{"g", line, 1}, "again")
	}
	if got := errs.Error(); !strings.HasSuffix(got, "\nand 103 more") {
		t.Errorf("got %q", got)
	}
}

func FuzzDecode(f *testing.F) {
	for _, data := range savedForms() {
		f.Add([]byte(data))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		text, err := Decode("f", data)
		if fault := (Error{}); err != nil && (!errors.As(err, &fault) || fault.Pos.Column < 1) {
			t.Fatalf("an error with no position: %v", err)
		}
		if !utf8.ValidString(text) || strings.ContainsAny(text, "\r\x00\uFEFF") {
			t.Fatalf("not clean: %q", text)
		}
	})
}
