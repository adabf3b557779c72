// The Go side of the interop tests. Its argument names a library, which answers each line of JSON with one.
package main

import (
	"bufio"
	"encoding/json"
	"os"
)

type object = map[string]any

func serve[Request any](answer func(Request) object) {
	in, out := json.NewDecoder(os.Stdin), bufio.NewWriter(os.Stdout)
	defer out.Flush()
	for in.More() {
		var request Request
		check(in.Decode(&request))
		check(json.NewEncoder(out).Encode(answer(request)))
	}
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

// Each file adds its own.
var programs = map[string]func(){}

func main() {
	programs[os.Args[1]]()
}
