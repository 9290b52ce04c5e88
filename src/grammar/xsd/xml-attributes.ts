import { XML_NAMESPACE } from "../../xml/index.ts";
import { XSD_NAMESPACE } from "./schema-node.ts";

export const XML_ATTRIBUTES_URL = "http://www.w3.org/2001/xml.xsd";

/** The `xml:` attributes, for schemas that import them from the web or from nowhere. */
export const XML_ATTRIBUTES_SCHEMA = `<schema xmlns="${XSD_NAMESPACE}" targetNamespace="${XML_NAMESPACE}">
  <attribute name="id" type="ID"/>
  <attribute name="base" type="anyURI"/>
  <attribute name="space">
    <simpleType>
      <restriction base="NCName"><enumeration value="default"/><enumeration value="preserve"/></restriction>
    </simpleType>
  </attribute>
  <attribute name="lang">
    <simpleType>
      <union memberTypes="language">
        <simpleType><restriction base="string"><enumeration value=""/></restriction></simpleType>
      </union>
    </simpleType>
  </attribute>
  <attributeGroup name="specialAttrs">
    <attribute ref="xml:id"/><attribute ref="xml:base"/><attribute ref="xml:space"/><attribute ref="xml:lang"/>
  </attributeGroup>
</schema>`;
