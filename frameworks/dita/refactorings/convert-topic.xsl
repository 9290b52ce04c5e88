<?xml version="1.0" encoding="UTF-8"?>
<!--
  Converts a topic, concept, task or reference to another of these types. What belongs to the old type is first
  generalised, by its class, and the body is then fitted to the new type. Every word keeps its order.
-->
<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
  xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:f="urn:tagwright:dita" exclude-result-prefixes="#all">

  <xsl:param name="type" as="xs:string" select="'concept'"/>

  <xsl:variable name="bodies"
    select="map { 'topic': 'body', 'concept': 'conbody', 'task': 'taskbody', 'reference': 'refbody' }"/>
  <xsl:variable name="old" select="name(/*)"/>
  <xsl:variable name="is-version-2" select="exists(/*/@specializations)"/>

  <xsl:mode on-no-match="shallow-copy"/>
  <xsl:mode name="general" on-no-match="shallow-copy"/>

  <xsl:template match="/">
    <xsl:choose>
      <xsl:when test="$old = $type or empty($bodies($old))">
        <xsl:copy-of select="node()"/>
      </xsl:when>
      <xsl:otherwise>
        <xsl:if test="not(processing-instruction(xml-model) or */@*:noNamespaceSchemaLocation)">
          <xsl:variable name="title" select="upper-case(substring($type, 1, 1)) || substring($type, 2)"/>
          <xsl:value-of disable-output-escaping="yes"
            select="'&lt;!DOCTYPE ' || $type || ' PUBLIC &quot;-//OASIS//DTD DITA ' || '2.0 '[$is-version-2] || $title || '//EN&quot; &quot;' || $type || '.dtd&quot;>'"/>
        </xsl:if>
        <xsl:apply-templates/>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <xsl:template match="/processing-instruction(xml-model)">
    <xsl:processing-instruction name="xml-model" select="f:schema(.)"/>
  </xsl:template>

  <xsl:template match="@*:noNamespaceSchemaLocation">
    <xsl:attribute name="{name()}" namespace="{namespace-uri()}" select="f:schema(.)"/>
  </xsl:template>

  <xsl:function name="f:schema" as="xs:string">
    <xsl:param name="mention" as="xs:string"/>
    <xsl:sequence select="replace($mention, $old || '\.(rng|rnc|xsd)', $type || '.$1')"/>
  </xsl:function>

  <!-- A shell lets only its own type nest, so nested topics of the old type follow. -->
  <xsl:template match="*[name() = $old][every $outer in ancestor::* satisfies name($outer) = $old]">
    <xsl:element name="{$type}">
      <xsl:apply-templates select="@* except (@class, @domains, @specializations), node()"/>
    </xsl:element>
  </xsl:template>

  <xsl:template match="*[name() = $bodies($old)][every $outer in ancestor::* satisfies name($outer) = $old]">
    <xsl:variable name="content" as="node()*">
      <xsl:apply-templates mode="general"/>
    </xsl:variable>
    <xsl:element name="{$bodies($type)}">
      <xsl:copy-of select="@* except @class"/>
      <xsl:choose>
        <xsl:when test="$type = 'task'">
          <xsl:sequence select="f:task-body($content)"/>
        </xsl:when>
        <xsl:when test="$type = 'topic'">
          <xsl:sequence select="$content"/>
        </xsl:when>
        <xsl:otherwise>
          <!-- A concept may have loose blocks before its first section. A reference may have only tables. -->
          <xsl:variable name="first" select="(f:indexes($content, $content[self::section or self::example]), count($content) + 1)[1]"/>
          <xsl:variable name="loose" select="if ($type = 'concept') then $first - 1 else 0"/>
          <xsl:sequence select="subsequence($content, 1, $loose)"/>
          <xsl:for-each-group select="subsequence($content, $loose + 1)" group-adjacent="f:stands-alone(.)">
            <xsl:sequence select="if (current-grouping-key()) then current-group() else f:wrapped('section', current-group())"/>
          </xsl:for-each-group>
        </xsl:otherwise>
      </xsl:choose>
    </xsl:element>
  </xsl:template>

  <xsl:function name="f:stands-alone" as="xs:boolean">
    <xsl:param name="node" as="node()"/>
    <xsl:sequence select="name($node) = ('section', 'example', if ($type = 'reference') then ('table', 'simpletable') else ())"/>
  </xsl:function>

  <xsl:template mode="general" match="*[contains(@class, ' ' || $old || '/') and $old != 'topic']">
    <xsl:element name="{substring-after(tokenize(@class)[2], '/')}">
      <xsl:apply-templates mode="general" select="@* except @class, node()"/>
    </xsl:element>
  </xsl:template>

  <!-- The first numbered list becomes the steps, what is before it the context, and what is after it the result. -->
  <xsl:function name="f:task-body" as="node()*">
    <xsl:param name="content" as="node()*"/>
    <xsl:variable name="flat" select="$content ! (if (self::section and empty(@* except @class) and not(title)) then node() else .)"/>
    <xsl:variable name="steps" select="(f:indexes($flat, $flat[self::ol]), count($flat) + 1)[1]"/>
    <xsl:sequence select="f:wrapped('context', subsequence($flat, 1, $steps - 1) ! f:in-section(.))"/>
    <xsl:for-each select="$flat[$steps]">
      <steps>
        <xsl:copy-of select="@* except (@class, @compact)"/>
        <xsl:sequence select="node() ! (if (self::li) then f:step(.) else .)"/>
      </steps>
    </xsl:for-each>
    <xsl:sequence select="f:wrapped('result', subsequence($flat, $steps + 1) ! f:in-section(.))"/>
  </xsl:function>

  <!-- Sections do not nest, and a task's have no titles. A division keeps the id and the conditions. -->
  <xsl:function name="f:in-section" as="node()">
    <xsl:param name="node" as="node()"/>
    <xsl:choose>
      <xsl:when test="$node[self::section or self::example or self::bodydiv]">
        <xsl:element name="{if ($is-version-2) then 'div' else 'sectiondiv'}">
          <xsl:copy-of select="$node/(@* except (@class, @spectitle))"/>
          <xsl:for-each select="$node/node()">
            <xsl:choose>
              <xsl:when test="self::title">
                <p><xsl:copy-of select="@* except @class"/><b><xsl:sequence select="node()"/></b></p>
              </xsl:when>
              <xsl:otherwise>
                <xsl:sequence select="f:in-section(.)"/>
              </xsl:otherwise>
            </xsl:choose>
          </xsl:for-each>
        </xsl:element>
      </xsl:when>
      <xsl:otherwise>
        <xsl:sequence select="$node"/>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:function>

  <!-- The item's first line is the command, and the rest is information. -->
  <xsl:function name="f:step" as="element()">
    <xsl:param name="item" as="element()"/>
    <xsl:variable name="block" select="$item/*[f:is-block(.)][1]"/>
    <xsl:variable name="lead" select="$item/node()[empty($block) or . &lt;&lt; $block]"/>
    <xsl:variable name="has-words" select="exists($lead[self::* or self::text()[normalize-space()]])"/>
    <xsl:variable name="line"
      select="if ($has-words) then $lead[self::ph][count($lead[self::* or self::text()[normalize-space()]]) = 1]
              else $block[self::p][empty(*[f:is-block(.)])]"/>
    <step>
      <xsl:copy-of select="$item/(@* except @class)"/>
      <xsl:choose>
        <xsl:when test="$line">
          <xsl:sequence select="$line/preceding-sibling::node()"/>
          <cmd><xsl:copy-of select="$line/(@* except @class), $line/node()"/></cmd>
        </xsl:when>
        <xsl:otherwise>
          <cmd><xsl:sequence select="$lead"/></cmd>
        </xsl:otherwise>
      </xsl:choose>
      <xsl:for-each-group select="if ($line) then $line/following-sibling::node() else $item/node() except $lead"
        group-adjacent="exists(self::itemgroup)">
        <xsl:if test="not(current-grouping-key())">
          <xsl:sequence select="f:wrapped('info', current-group())"/>
        </xsl:if>
        <xsl:for-each select="current-group()[self::itemgroup]">
          <info><xsl:copy-of select="@* except @class, node()"/></info>
        </xsl:for-each>
      </xsl:for-each-group>
    </step>
  </xsl:function>

  <xsl:function name="f:is-block" as="xs:boolean">
    <xsl:param name="element" as="element()"/>
    <xsl:sequence select="(name($element), substring-after(tokenize($element/@class)[2], '/'))
      = tokenize('p div ul ol sl dl note lq pre lines fig table simpletable object itemgroup example video audio')"/>
  </xsl:function>

  <!-- The whitespace at either end stays outside, and whitespace alone gets no wrapper. -->
  <xsl:function name="f:wrapped" as="node()*">
    <xsl:param name="name" as="xs:string"/>
    <xsl:param name="nodes" as="node()*"/>
    <xsl:variable name="solid" select="f:indexes($nodes, $nodes[self::* or self::text()[normalize-space()]])"/>
    <xsl:sequence select="subsequence($nodes, 1, ($solid[1], count($nodes) + 1)[1] - 1)"/>
    <xsl:if test="exists($solid)">
      <xsl:element name="{$name}">
        <xsl:sequence select="$nodes[position() = $solid[1] to $solid[last()]]"/>
      </xsl:element>
      <xsl:sequence select="subsequence($nodes, $solid[last()] + 1)"/>
    </xsl:if>
  </xsl:function>

  <xsl:function name="f:indexes" as="xs:integer*">
    <xsl:param name="nodes" as="node()*"/>
    <xsl:param name="wanted" as="node()*"/>
    <xsl:sequence select="(1 to count($nodes))[let $index := . return exists($nodes[$index] intersect $wanted)]"/>
  </xsl:function>
</xsl:stylesheet>
