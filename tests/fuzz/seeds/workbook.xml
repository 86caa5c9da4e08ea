<all><workbookPr date1904="0"/>
<sheet name="A" r:id="a"/><sheet name="B" state="hidden" r:id="a"/><sheet name="C" r:id="a"/>
<Relationship Id="a" Target="sheet.xml"/>
<si><t>time</t></si><si><r><t>k</t></r><r><t>"W"</t></r><rPh><t>x</t></rPh></si>
<numFmt numFmtId="164" formatCode="[$-409]d/m/yy\ [h]:mm&quot;d&quot;;@"/>
<cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="14"/><xf numFmtId="20"/></cellXfs>
<row r="1"><c r="A1" t="s"><v>0</v></c><c r="C1" t="s"><v>1</v></c></row>
<row r="3"><c r="A3" s="1"><v>44256.51</v></c><c s="2"><v>44256</v></c><c><v>1.234</v></c></row>
<row><c s="3"><v>0.5</v></c><c t="e"><v>#REF!</v></c><c t="inlineStr"><is><t>a</t></is></c></row>
</all>
