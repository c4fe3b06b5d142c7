// Package text turns a file, however it was saved, into lines of UTF-8. All readers share it, so
// none of them knows of byte-order marks, code pages or line ends.
package text

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// MaxLine is the length of the longest line, in bytes and without its end.
const MaxLine = 1 << 20

// ErrLongLine is the error of a line longer than MaxLine.
var ErrLongLine = errors.New("the line is longer than the limit of 1 MiB")

const byteOrderMark = "\ufeff"

// Decode returns the text of a file that starts with head. It converts UTF-16 and UTF-32, and
// drops a byte-order mark. Windows-1252 shows only line by line, and is left to UTF8.
func Decode(file io.Reader, head []byte) io.Reader {
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewDecoder().Reader(file)
	case starts("\xff\xfe"), starts("\xfe\xff"), zerosAlternate(head, 1):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(file)
	case zerosAlternate(head, 0):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Reader(file)
	case starts(byteOrderMark):
		io.CopyN(io.Discard, file, int64(len(byteOrderMark))) // cannot fail: head was read from file
	}
	return file
}

// zerosAlternate reports whether most pairs of bytes are a Latin character with its zero at high.
func zerosAlternate(head []byte, high int) bool {
	latin := 0
	for i := 0; i+1 < len(head); i += 2 {
		if head[i+high] == 0 && head[i+1-high] >= '\t' {
			latin++
		}
	}
	return latin > 1 && latin > len(head)*3/8
}

// UTF8 returns s with each byte that is not a part of valid UTF-8 read as Windows-1252.
func UTF8(s []byte) []byte {
	if utf8.Valid(s) {
		return s
	}
	decoded := make([]byte, 0, 2*len(s))
	for len(s) > 0 {
		r, size := utf8.DecodeRune(s)
		if size == 1 {
			if r = charmap.Windows1252.DecodeByte(s[0]); r == utf8.RuneError {
				r = rune(s[0]) // five bytes have no meaning, and must still differ from one another
			}
		}
		decoded, s = utf8.AppendRune(decoded, r), s[size:]
	}
	return decoded
}

// Reader reads one file after another through one buffer, by lines or as bytes.
type Reader struct {
	*bufio.Reader
	// Line is the number of the line that Next returned last.
	Line int

	end byte
	err error
}

// NewReader returns a Reader that has no file yet.
func NewReader() *Reader { return &Reader{Reader: bufio.NewReaderSize(nil, MaxLine+len("\r\n"))} }

// Start turns to a file, and returns its first bytes: enough to tell the format by, and at least
// one whole line unless that is too long. The file must repeat an error if it is read again.
func (r *Reader) Start(file io.Reader) (head []byte, whole bool, err error) {
	r.Reset(file)
	r.Line, r.end, r.err = 0, '\n', nil
	head, err = r.Peek(64 << 10)
	if err == nil && bytes.Count(head, []byte("\n"))+bytes.Count(head, []byte("\r")) < 16 {
		head, err = r.Peek(r.Size())
	}
	if err != nil && err != io.EOF {
		return nil, false, err
	}
	if bytes.Count(head, []byte("\r")) > 2*bytes.Count(head, []byte("\n")) && !bytes.Contains(head, []byte("\r\r\n")) {
		r.end = '\r'
	}
	return head, err == io.EOF, nil
}

// Lines splits what Start returned into the lines that Next will return, up to a number of them.
func (r *Reader) Lines(head []byte, whole bool, most int) (lines [][]byte) {
	for len(head) > 0 && len(lines) < most {
		line, rest, ended := bytes.Cut(head, []byte{r.end})
		if !ended && !whole {
			break
		}
		if head, line = rest, clean(line); len(line) > 0 {
			lines = append(lines, line)
		}
	}
	return lines
}

// Next returns the next line that is not blank, without spaces at its ends. The line is valid
// until the next call. At the end of the file, or at an error, ok is false.
func (r *Reader) Next() (line []byte, ok bool) {
	for r.err == nil {
		line, r.err = r.ReadSlice(r.end)
		r.Line++
		if r.err == bufio.ErrBufferFull || len(line) > MaxLine && len(bytes.TrimRight(line, "\r\n")) > MaxLine {
			r.err = ErrLongLine
		}
		if r.err != nil && r.err != io.EOF {
			break
		}
		if line = clean(line); len(line) > 0 {
			return line, true
		}
	}
	return nil, false
}

// Err returns the error that stopped Next, or nil at the end of the file.
func (r *Reader) Err() error {
	if r.err == io.EOF {
		return nil
	}
	return r.err
}

// clean also drops the marks of files that were joined, and the zeros that log rotation leaves.
// Tabs stay, as they may stand for empty cells.
func clean(line []byte) []byte {
	padding := func(c byte) bool { return c <= ' ' && c != '\t' }
	for len(line) > 0 && padding(line[len(line)-1]) {
		line = line[:len(line)-1]
	}
	line = bytes.TrimPrefix(line, []byte(byteOrderMark))
	for len(line) > 0 && padding(line[0]) {
		line = line[1:]
	}
	if len(line) > 0 && line[0] == '\t' && len(bytes.TrimSpace(line)) == 0 {
		return nil
	}
	return UTF8(line)
}
