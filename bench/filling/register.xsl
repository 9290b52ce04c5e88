<!-- The same as register.xhtml, grouped by a key, which is the quick way in XSLT 1.0. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output method="html" encoding="UTF-8" indent="no"/>
  <xsl:key name="of-customer" match="invoice" use="customer"/>
  <xsl:template match="/">
    <html>
      <head><title>Invoice register</title></head>
      <body>
        <table>
          <xsl:for-each select="/invoices/invoice[generate-id() = generate-id(key('of-customer', customer)[1])]">
            <xsl:sort select="customer"/>
            <xsl:variable name="group" select="key('of-customer', customer)"/>
            <tbody>
              <tr><th colspan="4"><xsl:value-of select="customer"/></th></tr>
              <xsl:for-each select="$group">
                <xsl:if test="amount > 0">
                  <tr>
                    <td><xsl:value-of select="@number"/></td>
                    <td><xsl:value-of select="date"/></td>
                    <td><xsl:value-of select="currency"/></td>
                    <td><xsl:value-of select="format-number(amount, '#,##0.00')"/></td>
                  </tr>
                </xsl:if>
              </xsl:for-each>
              <tr><td colspan="3">Total</td><td><xsl:value-of select="format-number(sum($group/amount), '#,##0.00')"/></td></tr>
            </tbody>
          </xsl:for-each>
        </table>
      </body>
    </html>
  </xsl:template>
</xsl:stylesheet>
