format: 1
name: Acceptance lab
x-room: 4
types: EU-Alert
timeout: 5
mmes: [198.51.100.1]
waive:
  scheduled.Broadcast-Scheduled-Area-List.complete: one cell was down
  protocol.ppid: agreed with the vendor
