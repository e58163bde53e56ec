<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2">
  <identifier>flood-1</identifier>
  <sender>cbe@example.org</sender>
  <sent>2030-05-17T14:00:00+02:00</sent>
  <status>Test</status> <msgType>Alert</msgType> <scope>Public</scope>
  <info>
    <language>de-DE</language>
    <category>Met</category> <event>Flood</event>
    <urgency>Expected</urgency> <severity>Severe</severity> <certainty>Likely</certainty>
    <instruction>TEST: Hochwasser. Der Fluss steigt. Meiden Sie Keller und Ufer. Dies ist nur ein Test.</instruction>
  </info>
</alert>
