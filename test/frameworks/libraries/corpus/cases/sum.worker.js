const table = Array.from({ length: 500_000 }, () => 1.5)
onmessage = () => postMessage(table.length)
