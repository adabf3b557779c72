package main

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"time"

	"github.com/vmihailenco/msgpack/v5"
)

type Inner struct {
	Level int16
	Name  string
}

type Record struct {
	Id    uint8
	At    time.Time
	Tags  []string
	Blob  []byte
	Table map[string]string
	Inner *Inner
	Grid  [2]int32
	Note  string    `msgpack:"note,omitempty"`
	Count int64     `msgpack:"count,omitempty"`
	Seen  time.Time `msgpack:"seen,omitempty"`
	List  []Inner   `msgpack:"list,omitempty"`
}

type recordRequest struct {
	Value    json.RawMessage
	Input    string
	Interned bool
}

// Takes records as JSON or as MessagePack, and gives them as both.
func answerVmihailenco(request recordRequest) object {
	var records []Record
	if request.Input == "" {
		check(json.Unmarshal(request.Value, &records))
	} else {
		input, _ := hex.DecodeString(request.Input)
		decoder := msgpack.NewDecoder(bytes.NewReader(input))
		decoder.UseInternedStrings(request.Interned)
		if err := decoder.Decode(&records); err != nil {
			return object{"error": err.Error()}
		}
	}
	var output bytes.Buffer
	encoder := msgpack.NewEncoder(&output).SetSortMapKeys(true)
	encoder.UseInternedStrings(request.Interned)
	check(encoder.Encode(records))
	for index := range records {
		records[index].At, records[index].Seen = records[index].At.UTC(), records[index].Seen.UTC()
	}
	return object{"value": records, "encoded": hex.EncodeToString(output.Bytes())}
}

func init() {
	programs["vmihailenco"] = func() { serve(answerVmihailenco) }
}
