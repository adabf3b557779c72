package main

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"math"
	"strconv"
	"time"

	"github.com/ugorji/go/codec"
)

type Probe struct {
	Id      uint8
	Level   int32
	Total   uint64
	Ratio   float32
	Precise float64
	Name    string
	At      time.Time
	Blob    []byte
	Tags    []string
	Inner   *Inner
	Grid    [2]int16
	Table   map[uint16]bool
	Note    string `codec:"note,omitempty"`
}

// Values are as test/random/any.ts describes them. One encoder writes them all, so symbols last from one to the next.
type ugorjiRequest struct {
	Format  string
	Symbols bool
	Arrays  bool
	Values  []any
	Probes  []Probe
	Ours    string
}

// A map that keeps its order.
type pairs []any

func (pairs) MapBySlice() {}

func handleFor(request ugorjiRequest) codec.Handle {
	options := codec.EncodeOptions{StructToArray: request.Arrays}
	switch request.Format {
	case "binc":
		handle := &codec.BincHandle{}
		handle.EncodeOptions = options
		if request.Symbols {
			handle.AsSymbols = 1
		}
		return handle
	case "simple":
		handle := &codec.SimpleHandle{}
		handle.EncodeOptions = options
		return handle
	}
	return &codec.CborHandle{}
}

func fromHex(text any) []byte {
	all, err := hex.DecodeString(text.(string))
	check(err)
	return append([]byte{}, all...)
}

func built(value any) any {
	if list, ok := value.([]any); ok {
		items := []any{}
		for _, item := range list {
			items = append(items, built(item))
		}
		return items
	}
	described, _ := value.(map[string]any)
	for kind, body := range described {
		switch kind {
		case "int":
			if number, err := strconv.ParseInt(body.(string), 10, 64); err == nil {
				return number
			}
			number, _ := strconv.ParseUint(body.(string), 10, 64)
			return number
		case "float":
			bits, _ := strconv.ParseUint(body.(string), 16, 64)
			return math.Float64frombits(bits)
		case "bin":
			return fromHex(body)
		case "ext":
			return codec.RawExt{Tag: uint64(body.([]any)[0].(float64)), Data: fromHex(body.([]any)[1])}
		case "time":
			seconds, _ := strconv.ParseInt(body.([]any)[0].(string), 10, 64)
			return time.Unix(seconds, int64(body.([]any)[1].(float64))).UTC()
		}
		entries := pairs{}
		for _, pair := range body.([]any) {
			entries = append(entries, built(pair).([]any)...)
		}
		return entries
	}
	return value
}

func described(value any) any {
	switch own := value.(type) {
	case int64, uint64:
		return object{"int": fmt.Sprint(own)}
	case float64:
		return object{"float": fmt.Sprintf("%016x", math.Float64bits(own))}
	case []byte:
		return object{"bin": hex.EncodeToString(own)}
	case codec.RawExt:
		return object{"ext": []any{own.Tag, hex.EncodeToString(own.Data)}}
	case time.Time:
		return object{"time": []any{fmt.Sprint(own.Unix()), own.Nanosecond()}}
	case []any:
		items := []any{}
		for _, item := range own {
			items = append(items, described(item))
		}
		return items
	case map[any]any:
		entries := []any{}
		for key, item := range own {
			entries = append(entries, []any{described(key), described(item)})
		}
		return object{"map": entries}
	}
	return value
}

func answerUgorji(request ugorjiRequest) object {
	var output bytes.Buffer
	handle := handleFor(request)
	encoder, decoder := codec.NewEncoder(&output, handle), codec.NewDecoderBytes(fromHex(request.Ours), handle)
	encoded, read := []string{}, []any{}
	exchange := func(value any, into any) {
		check(encoder.Encode(value))
		encoded = append(encoded, hex.EncodeToString(output.Next(output.Len())))
		check(decoder.Decode(into))
	}
	for _, value := range request.Values {
		var ours any
		exchange(built(value), &ours)
		read = append(read, described(ours))
	}
	for _, probe := range request.Probes {
		var ours Probe
		exchange(probe, &ours)
		text, err := json.Marshal(ours)
		check(err)
		read = append(read, json.RawMessage(text))
	}
	return object{"encoded": encoded, "read": read}
}

func init() {
	programs["ugorji"] = func() { serve(answerUgorji) }
}
