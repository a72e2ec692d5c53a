<#-- The template of licences/LIBRARIES.txt in the archive. -->
The libraries in lib/, with the licences that they state

The folders beside this file hold the licence texts and notices that each
library's jar contains. Where a jar has none, see the address given here.
<#list dependencyMap as entry>
<#assign library = entry.getKey()/>

${library.artifactId} ${library.version} (${library.groupId})
<#if library.url??>
  Home: ${library.url}
</#if>
<#list library.licenses as licence>
  Licence: ${licence.name!"see the address"}<#if licence.url??>, ${licence.url}</#if>
</#list>
</#list>
