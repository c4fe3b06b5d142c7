package traces

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/core/sim"
	"github.com/hitpoint-cache/hitpoint/internal/resource"
)

// Write writes a stream as csv, which loses nothing, or as clf or oracle-general.
// The last runs the stream twice and takes four bytes a request, to find each next use.
func Write(w io.Writer, format string, s Stream) error {
	buffered := bufio.NewWriterSize(w, 1<<16)
	var encode func(to []byte, r *Request) ([]byte, error)
	switch format {
	case "csv":
		buffered.WriteString(csvHeader(s.Has))
		encode = func(to []byte, r *Request) ([]byte, error) { return appendCSV(to, r, s.Has), nil }
	case "clf":
		encode = appendCLF
	case oracleName:
		encode = oracleEncoder(s)
	default:
		return fmt.Errorf("a trace can be written as csv, clf or %s, not as %s", oracleName, quote(format))
	}
	for r := range s.Requests {
		encoded, err := encode(buffered.AvailableBuffer(), r)
		if err == nil {
			_, err = buffered.Write(encoded)
		}
		if err != nil {
			return err
		}
	}
	return buffered.Flush()
}

func csvHeader(has policy.Need) string {
	only := func(need policy.Need, heading string) string {
		if has&need == 0 {
			return ""
		}
		return heading
	}
	return only(policy.Times, "time,") + "client,url," + only(policy.Sizes, "size,") + only(policy.Delays, "delay,") + "type\n"
}

func appendCSV(to []byte, r *Request, has policy.Need) []byte {
	if has&policy.Times != 0 {
		to = append(appendTime(to, r.Time), ',')
	}
	to = append(appendCell(to, r.ClientName), ',')
	to = append(appendCell(to, r.URL), ',')
	if has&policy.Sizes != 0 {
		to = append(strconv.AppendInt(to, r.Size, 10), ',')
	}
	if has&policy.Delays != 0 {
		to = append(appendSeconds(to, int64(r.Delay)), ',')
	}
	return append(append(to, resource.TypeName(r.Type)...), '\n')
}

// appendTime writes seconds since the epoch or, where those could be taken for something else, a date.
func appendTime(to []byte, micros int64) []byte {
	if seconds := micros / cache.Second; seconds < 1e8 || seconds >= 1e11 {
		return time.UnixMicro(micros).UTC().AppendFormat(to, time.RFC3339Nano)
	}
	return appendSeconds(to, micros)
}

func appendSeconds(to []byte, micros int64) []byte {
	to = strconv.AppendInt(to, micros/cache.Second, 10)
	if fraction := micros % cache.Second; fraction > 0 {
		point := len(to)
		to = strconv.AppendInt(to, cache.Second+fraction, 10) // the leading 1 keeps the zeros
		to[point] = '.'
	}
	return to
}

var cellEscapes = strings.NewReplacer(`"`, `""`, "\n", "%0A", "\r", "%0D")

func appendCell(to []byte, text string) []byte {
	if text = TextCell(text); !strings.ContainsAny(text, "\",;\t\n\r") && text == strings.TrimSpace(text) {
		return append(to, text...)
	}
	return append(append(append(to, '"'), cellEscapes.Replace(text)...), '"')
}

var logEscapes = strings.NewReplacer(" ", "%20", `"`, "%22", "\t", "%09", "\n", "%0A", "\r", "%0D")

func appendCLF(to []byte, r *Request) ([]byte, error) {
	if to = append(to, logEscapes.Replace(r.ClientName)...); r.ClientName == "" {
		to = append(to, '-')
	}
	to = time.UnixMicro(r.Time).UTC().AppendFormat(append(to, " - - ["...), "02/Jan/2006:15:04:05 -0700")
	to = append(append(to, `] "GET `...), logEscapes.Replace(r.URL)...)
	return append(strconv.AppendInt(append(to, ` HTTP/1.1" 200 `...), r.Size, 10), '\n'), nil
}

func oracleEncoder(s Stream) func([]byte, *Request) ([]byte, error) {
	var next sim.Column[uint32] // positions count from 1
	var latest []uint32
	for r := range s.Requests {
		next.Append(0)
		previous := cache.At(&latest, r.ID)
		if *previous > 0 {
			next.Set(int(*previous-1), uint32(next.Len()))
		}
		*previous = uint32(next.Len())
	}
	written := 0
	return func(to []byte, r *Request) ([]byte, error) {
		seconds, position := cache.Whole(r.Time, cache.Second), int64(next.At(written))
		if written++; seconds < 0 || seconds > math.MaxUint32 || r.Size > math.MaxUint32 {
			return nil, fmt.Errorf("request %d does not fit %s, which holds sizes below 4 GiB and times from 1970 to 2105", written, oracleName)
		}
		if position == 0 {
			position = -1
		}
		to = binary.LittleEndian.AppendUint32(to, uint32(seconds))
		to = binary.LittleEndian.AppendUint64(to, uint64(r.ID))
		to = binary.LittleEndian.AppendUint32(to, uint32(r.Size))
		return binary.LittleEndian.AppendUint64(to, uint64(position)), nil
	}
}
