module peer

go 1.21

require github.com/vmihailenco/msgpack/v5 v5.4.1

require (
	github.com/ugorji/go/codec v1.3.2
	github.com/vmihailenco/tagparser/v2 v2.0.0 // indirect
)
