<?xml version="1.0" encoding="UTF-8"?>
<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2">
  <identifier>flood-1</identifier>
  <sender>cbe.example</sender>
  <sent>2030-05-17T14:00:00+02:00</sent>
  <status>Test</status>
  <msgType>Alert</msgType>
  <scope>Public</scope>
  <info>
    <language>de-DE</language>
    <category>Met</category>
    <event>Flood</event>
    <urgency>Expected</urgency>
    <severity>Extreme</severity>
    <certainty>Observed</certainty>
    <instruction>TEST: Hochwasser. Der Fluss steigt. Meiden Sie Keller und Ufer. Dies ist nur ein Test.</instruction>
    <parameter><valueName>RepetitionPeriod</valueName><value>10</value></parameter>
    <area>
      <areaDesc>The river valley</areaDesc>
      <polygon>50.02,10.03 50.075,10.06 50.1,10.15 50.085,10.24 50.045,10.21 50.05,10.13 50.005,10.09 50.02,10.03</polygon>
    </area>
  </info>
</alert>
